import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Geometry } from 'geojson';
import type { Time } from '../../../shared/base/time.ts';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import { type FrozenTimes, momentsOf } from '../../../shared/publications/situations/filter/moment.ts';
import { listedRecord } from '../../../shared/publications/situations/listed-record.ts';
import type { SettingsFile } from '../../config/settings-file.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { Store } from '../../storage/store.ts';
import { RECORD_FORMATS, type RecordFormat } from './record-formats.ts';

const RECORDS_PER_BATCH = 200;

interface RecordExportOptions {
  format: keyof typeof RECORD_FORMATS;
  /** The moment for which statuses are computed, unless `frozen` names another for the supplier. */
  at: Time;
  frozen?: FrozenTimes;
  /** Default: the geometry in the store. */
  geometry?(row: RecordRow): Geometry | null;
}

export async function* formatRecords(
  { store, suppliers, settings }: { store: Store; suppliers: SupplierDirectory; settings: SettingsFile },
  rows: AsyncIterable<RecordRow[]>,
  { format, at, frozen = {}, geometry = (row) => store.records.geometry(row.revision) }: RecordExportOptions,
): AsyncIterable<string> {
  const names = new Map(suppliers.list().map(({ id, name }) => [id, name]));
  const batches = rows[Symbol.asyncIterator]();
  let batch = await batches.next();
  const ids = batch.done ? [] : batch.value.map(({ summary }) => summary.id);
  const columns = { suppliers: [...names.values()], ids };
  const { head, record, separator = '', tail = '', hasGeometry }: RecordFormat = RECORD_FORMATS[format](columns);
  const { language } = settings.get();
  const momentOf = momentsOf(at, frozen);
  function written(row: RecordRow): string {
    const supplier = names.get(row.supplierId) ?? row.supplierId;
    const context = { supplier, language, at: momentOf(row), geometry: hasGeometry ? geometry(row) : null };
    return record(listedRecord({ row, status: statusAt(row, context.at) }, context));
  }

  try {
    yield head;
    for (let lead = ''; !batch.done; batch = await batches.next()) {
      for (let start = 0; start < batch.value.length; start += RECORDS_PER_BATCH) {
        const texts = batch.value.slice(start, start + RECORDS_PER_BATCH).map(written);
        yield lead + texts.join(separator);
        lead = separator;
        await nextTurn();
      }
    }
    yield tail;
  } finally {
    await batches.return?.();
  }
}
