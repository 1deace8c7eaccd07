import { z } from 'zod';
import { secretNames, secretsKept } from '../../../shared/contract/suppliers/placeholders.ts';
import { readingSettingsOf } from '../../../shared/model/message.ts';
import {
  type Supplier,
  type SupplierInput,
  type SupplierSettings,
  supplierSettingsSchema,
} from '../../../shared/model/supplier.ts';
import { readJsonFile } from '../../platform/files/json-file.ts';
import { UserError } from '../../platform/user-error.ts';
import { parseSettings, type SupplierDirectory } from './directory.ts';
import { separateSecrets } from './pasted-secrets.ts';
import type { SecretStore, Secrets } from './secrets.ts';

export interface SupplierStores {
  suppliers: SupplierDirectory;
  ingest: { reread(supplier: Supplier): Promise<void> };
  secrets: SecretStore;
}

const readingSettingsKey = (supplier: Supplier): string =>
  JSON.stringify(readingSettingsOf(supplier), (_, value) => value || undefined);

/** Adds or replaces a supplier. Its secrets, those pasted into its settings too, are stored apart. */
export async function saveSupplier(
  stores: SupplierStores,
  { id, ...input }: SupplierInput,
  given: Secrets = {},
  allowPlain = false,
): Promise<Supplier> {
  const before = id === undefined ? undefined : stores.suppliers.get(id);
  const { settings, secrets: pasted } = separateSecrets(parseSettings(supplierSettingsSchema, input));
  // An empty list tells ingest to end what the removed addresses gave.
  if (before?.addresses) settings.addresses ??= [];
  const used = secretNames(settings);
  const secrets = Object.fromEntries(Object.entries({ ...given, ...pasted }).filter(([name]) => used.includes(name)));
  const supplier = await stores.suppliers.save({ ...settings, id }, (savedId) =>
    stores.secrets.write(savedId, secrets, secretsKept(before, settings), allowPlain),
  );
  if (before && readingSettingsKey(before) !== readingSettingsKey(supplier)) await stores.ingest.reread(supplier);
  return supplier;
}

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
