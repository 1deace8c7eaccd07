import type { ListedRecord } from '../../../shared/publications/situations/listed-record.ts';
import {
  csvFormat,
  geojsonFormat,
  jsonFormat,
  type ListFormat,
  textLine,
  toTheMinute,
  widest,
  withWoundRings,
} from './list-formats.ts';

const CSV_COLUMNS = [
  'supplier',
  'situationId',
  'id',
  'version',
  'type',
  'status',
  'severity',
  'start',
  'end',
  'comment',
  'kind',
  'what',
  'where',
  'road',
  'impact',
  'srti',
  'informationStatus',
  'versionTime',
  'received',
  'longitude',
  'latitude',
  'approximate',
  'probability',
  'statusConflict',
] satisfies (keyof ListedRecord)[];

/** The values that decide a table's column widths: every supplier's name, and the ids of the first records. */
interface Columns {
  suppliers: string[];
  ids: string[];
}

const caveatsOf = ({ informationStatus, statusConflict, probability }: ListedRecord): (string | false | null)[] => [
  informationStatus !== 'real' && `[${informationStatus}]`,
  statusConflict && `[${statusConflict.replace('-', ' ')} by its times]`,
  probability === 'riskOf' && '[risk]',
];

function textFormat(columns: Columns): ListFormat<ListedRecord> {
  const line = textLine([9, 8, 17, 17, widest(['SUPPLIER', ...columns.suppliers]), widest(['RECORD', ...columns.ids])]);
  return {
    head: line(['STATUS', 'SEVERITY', 'START', 'END', 'SUPPLIER', 'RECORD', 'WHAT AND WHERE']),
    record: (record) => {
      const { status, severity, start, end, supplier, id, what, where } = record;
      const words = [...caveatsOf(record), what, where].filter(Boolean).join(' · ');
      return line([status, severity, toTheMinute(start), toTheMinute(end), supplier, id, words]);
    },
  };
}

/** A map program draws only a feature's own geometry, so here the detour takes its place. */
function detourFormat(): ListFormat<ListedRecord> {
  const format = geojsonFormat<Omit<ListedRecord, 'detour'>>();
  return { ...format, record: ({ detour, ...record }) => format.record({ ...record, geometry: detour }) };
}

export const RECORD_FORMATS = {
  text: textFormat,
  json: () => jsonFormat<ListedRecord>(withWoundRings),
  geojson: geojsonFormat<ListedRecord>,
  detours: detourFormat,
  csv: () => csvFormat(',', CSV_COLUMNS, (record: ListedRecord) => [record]),
  'csv-semicolon': () => csvFormat(';', CSV_COLUMNS, (record: ListedRecord) => [record]),
} satisfies Record<string, (columns: Columns) => ListFormat<ListedRecord>>;
