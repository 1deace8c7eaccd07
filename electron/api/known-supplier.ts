import type { Supplier } from '../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { UserError } from '../platform/user-error.ts';

export const noSuchSupplier = (): UserError =>
  new UserError('There is no such supplier. It may have been removed.', 404);

export function knownSupplier(suppliers: SupplierDirectory, id: string): Supplier {
  const supplier = suppliers.get(id);
  if (!supplier) throw noSuchSupplier();
  return supplier;
}
