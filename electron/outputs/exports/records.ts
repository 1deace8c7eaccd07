import type { Geometry } from 'geojson';
import type { Time } from '../../../shared/base/time.ts';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import { type FrozenTimes, momentsOf } from '../../../shared/publications/situations/filter/moment.ts';
import { listedRecord } from '../../../shared/publications/situations/listed-record.ts';
import type { SettingsFile } from '../../config/settings-file.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { Store } from '../../storage/store.ts';
import { formatList } from './list-formats.ts';
import { RECORD_FORMATS } from './record-formats.ts';

interface RecordExportOptions {
  format: keyof typeof RECORD_FORMATS;
  /** The moment for which statuses are computed, unless `frozen` names another for the supplier. */
  at: Time;
  frozen?: FrozenTimes;
  /** Default: the geometry in the store. */
  geometry?(row: RecordRow): Geometry | null;
}

export function formatRecords(
  { store, suppliers, settings }: { store: Store; suppliers: SupplierDirectory; settings: SettingsFile },
  rows: AsyncIterable<RecordRow[]>,
  { format, at, frozen = {}, geometry = (row) => store.records.geometry(row.revision) }: RecordExportOptions,
): AsyncIterable<string> {
  const names = new Map(suppliers.list().map(({ id, name }) => [id, name]));
  const { language } = settings.get();
  const momentOf = momentsOf(at, frozen);
  return formatList(rows, (first) => {
    const chosen = RECORD_FORMATS[format]({
      suppliers: [...names.values()],
      ids: first.map(({ summary }) => summary.id),
    });
    function record(row: RecordRow): string {
      const supplier = names.get(row.supplierId) ?? row.supplierId;
      const context = { supplier, language, at: momentOf(row), geometry: chosen.hasGeometry ? geometry(row) : null };
      const detour = chosen.hasGeometry && row.summary.detourBounds && store.records.detour(row.revision);
      return chosen.record(
        listedRecord({ row, status: statusAt(row, context.at) }, { ...context, detour: detour || null }),
      );
    }
    return { ...chosen, record };
  });
}
