import { NO_KNOWN_LOCATIONS } from '../../../shared/locations/known-locations.ts';
import type { DeliverySettings } from '../../../shared/model/message.ts';
import { checkWithoutStoring, type Inspection } from '../../checking/check-without-storing.ts';
import { createPool } from '../../checking/pool.ts';
import { openSettings } from '../../config/settings-file.ts';
import { borrowedChunksOf } from '../../platform/files/borrowed-chunks.ts';
import { loadLocationTables } from '../../reference/locations/library.ts';
import { openSchemaLibrary } from '../../reference/schemas/library.ts';
import { schemaChooser } from '../../reference/schemas/schema-source.ts';
import { type WorkspaceOptions, workspaceOptionsOf } from './options.ts';

/** Checks one message without the time and the memory that a store and its thread take. */
export async function checkOnThisThread(
  file: string | Buffer,
  settings: DeliverySettings,
  options: WorkspaceOptions,
  onProgress?: (bytes: number) => void,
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
    return await checkWithoutStoring(typeof file === 'string' ? borrowedChunksOf(file) : [file], {
      settings,
      limits,
      now,
      pool,
      chooseSchema,
      knownLocations,
      onProgress,
    });
  } finally {
    await pool.close();
  }
}
