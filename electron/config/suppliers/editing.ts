import { secretNames, secretsKept } from '../../../shared/contract/suppliers/placeholders.ts';
import { readingSettingsOf } from '../../../shared/model/message.ts';
import { type Supplier, type SupplierInput, supplierSettingsSchema } from '../../../shared/model/supplier.ts';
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
  const settings = parseSettings(supplierSettingsSchema, input);
  const before = id === undefined ? undefined : stores.suppliers.get(id);
  const { source, secrets: pasted } = separateSecrets(settings.source);
  const used = secretNames(source);
  const secrets = Object.fromEntries(Object.entries({ ...given, ...pasted }).filter(([name]) => used.includes(name)));
  const supplier = await stores.suppliers.save({ ...settings, source, id }, (savedId) =>
    stores.secrets.write(savedId, secrets, secretsKept(before?.source, source), allowPlain),
  );
  if (before && readingSettingsKey(before) !== readingSettingsKey(supplier)) await stores.ingest.reread(supplier);
  return supplier;
}
