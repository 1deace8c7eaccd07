import { NO_KNOWN_LOCATIONS } from '../../../shared/locations/known-locations.ts';
import type { DeliverySettings } from '../../../shared/model/message.ts';
import { checkWithoutStoring, type Inspection } from '../../checking/check-without-storing.ts';
import { createPool } from '../../checking/pool.ts';
import { openSettings } from '../../config/settings-file.ts';
import { bytesOfFile } from '../../platform/files/message-files.ts';
import { loadLocationTables } from '../../reference/locations/library.ts';
import { openSchemaLibrary } from '../../reference/schemas/library.ts';
import { schemaChooser } from '../../reference/schemas/schema-source.ts';
import { type WorkspaceOptions, workspaceOptionsOf } from './options.ts';

/** Checks a file on this thread. Opening a store and starting its thread would take longer than a small file does. */
export async function checkSmallFile(
  file: string | Buffer,
  settings: DeliverySettings,
  options: WorkspaceOptions,
): Promise<Inspection> {
  const { dataDir, schemas, locations, at } = workspaceOptionsOf(options);
  const { limits, proxy } = openSettings(dataDir).get();
  const library = openSchemaLibrary({ dataDir, path: schemas, proxy: () => proxy });
  const { chooseSchema, schemaSet } = schemaChooser(library.find);
  const tables = await loadLocationTables(dataDir, locations);
  const knownLocations = tables.length ? { ...NO_KNOWN_LOCATIONS, tables } : undefined;
  const pool = createPool(async (fingerprint) => schemaSet(fingerprint));
  try {
    const now = at ?? Date.now();
    return await checkWithoutStoring(typeof file === 'string' ? bytesOfFile(file) : [file], {
      settings,
      limits,
      now,
      pool,
      chooseSchema,
      knownLocations,
    });
  } finally {
    await pool.close();
  }
}
