import { utc } from '../../../shared/base/wording.ts';
import type { LoggedChange } from '../../../shared/model/logged-change.ts';
import { csvFormat, formatList } from '../exports/list-formats.ts';

const COLUMNS = [
  'localTime',
  'change',
  'what',
  'place',
  'severity',
  'note',
  'statusNow',
  'supplier',
  'situationId',
  'id',
  'informationStatus',
  'time',
];

/** The log as a spreadsheet, oldest first. */
export function formatHandover(
  changes: LoggedChange[],
  delimiter: ',' | ';',
  nameOf: (supplierId: string) => string,
): AsyncIterable<string> {
  const rowsOf = ({ at, change, note, supplierId, record }: LoggedChange): Record<string, unknown>[] => [
    {
      ...record,
      // Swedish has the order that every spreadsheet reads as a time.
      localTime: new Date(at).toLocaleString('sv'),
      time: utc(at),
      change,
      note,
      supplier: nameOf(supplierId),
      informationStatus: record && (record.notReal ?? 'real'),
    },
  ];
  return formatList([changes.toReversed()], () => csvFormat(delimiter, COLUMNS, rowsOf));
}
