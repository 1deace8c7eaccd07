import { isRecorded } from '../../../shared/model/recording.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { Store } from '../../storage/store.ts';

/** The store with no recording among its rows. */
export function withoutRecordings(store: Store, suppliers: SupplierDirectory): Store {
  const rows: Store['records']['rows'] = async function* (query) {
    for await (const batch of store.records.rows(query)) {
      const live = new Set(suppliers.list().flatMap((supplier) => (isRecorded(supplier) ? [] : supplier.id)));
      yield batch.filter(({ supplierId }) => live.has(supplierId));
    }
  };
  return { ...store, records: { ...store.records, rows } };
}
