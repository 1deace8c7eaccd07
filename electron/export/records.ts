import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Geometry } from 'geojson';
import { type FrozenTimes, momentsOf } from '../../shared/filter/moment.ts';
import { listedRecord } from '../../shared/listing/listed-record.ts';
import type { RecordRow, Time } from '../../shared/model/record.ts';
import { statusAt } from '../../shared/validity/status.ts';
import type { Workspace } from '../workspace.ts';
import { RECORD_FORMATS } from './record-formats.ts';

const RECORDS_PER_TURN = 200;

interface RecordExportOptions {
  format: keyof typeof RECORD_FORMATS;
  /** The moment at which statuses are judged, unless `frozen` names another for the supplier. */
  at: Time;
  frozen?: FrozenTimes;
  /** Default: the geometry in the store. */
  geometry?(row: RecordRow): Geometry | null;
}

export async function* formatRecords(
  { store, suppliers, settings }: Pick<Workspace, 'store' | 'suppliers' | 'settings'>,
  rows: AsyncIterable<RecordRow[]>,
  { format, at, frozen = {}, geometry = (row) => store.records.geometry(row.revision) }: RecordExportOptions,
): AsyncIterable<string> {
  const { head, record, separator, tail, hasGeometry } = RECORD_FORMATS[format];
  const names = new Map(suppliers.list().map(({ id, name }) => [id, name]));
  const { language } = settings.get();
  const momentOf = momentsOf(at, frozen);
  const written = (row: RecordRow): string =>
    record(
      listedRecord(
        { row, status: statusAt(row, momentOf(row)) },
        {
          supplier: names.get(row.supplierId) ?? row.supplierId,
          language,
          geometry: hasGeometry ? geometry(row) : null,
        },
      ),
    );

  yield head;
  let lead = '';
  for await (const batch of rows) {
    for (let start = 0; start < batch.length; start += RECORDS_PER_TURN) {
      yield lead +
        batch
          .slice(start, start + RECORDS_PER_TURN)
          .map(written)
          .join(separator);
      lead = separator;
      await nextTurn();
    }
  }
  yield tail;
}
