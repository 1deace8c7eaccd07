import { z } from 'zod';
import { type Supplier, type SupplierSettings, supplierSettingsSchema } from '../../../shared/model/supplier.ts';
import { readJsonFile } from '../../platform/files/json-file.ts';
import { UserError } from '../../platform/user-error.ts';
import { type SupplierStores, saveSupplier } from './editing.ts';

export const transferSchema = z.object({
  suppliers: z
    .array(supplierSettingsSchema)
    .refine((list) => new Set(list.map(({ name }) => name)).size === list.length, 'Two suppliers have the same name.'),
});
export type Transfer = z.infer<typeof transferSchema>;

/** Leaves out the settings that are specific to this computer, and the secret push token. */
export function exportSettings(suppliers: Supplier[]): Transfer {
  const portable = ({ id: _, ...settings }: Supplier): SupplierSettings =>
    settings.source.kind === 'push' ? { ...settings, source: { ...settings.source, token: undefined } } : settings;
  return { suppliers: suppliers.filter(({ demo, source }) => !demo && source.kind !== 'file').map(portable) };
}

/** Replaces the settings of the suppliers that it names, and adds the others. A push address stays as handed over. */
export async function importSettings(stores: SupplierStores, transfer: Transfer): Promise<Supplier[]> {
  const saved: Supplier[] = [];
  for (const settings of transfer.suppliers) {
    const known = stores.suppliers.byName(settings.name);
    if (settings.source.kind === 'push' && known?.source.kind === 'push') settings.source.port ||= known.source.port;
    saved.push(await saveSupplier(stores, { ...settings, id: known?.id }));
  }
  return saved;
}

export function readTransfer(path: string): Transfer {
  const transfer = readJsonFile(path, transferSchema);
  if (!transfer) throw new UserError(`There is no file ${path}. Give --config a file of supplier settings.`);
  return transfer;
}
