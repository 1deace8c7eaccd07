import { hash } from 'node:crypto';
import { cpSync, globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { publication, record, situation } from './feeds.ts';
import { scratchFolder } from './scratch.ts';
import { OWN_SCHEMA, testWorkspace } from './workspace.ts';

export const FORMAT_1 = join(import.meta.dirname, '../fixtures/stores/format-1');

/** Holds the one record `A1` in that version, with text that does not compress. */
export function snapshot(version, bytes = 6000) {
  const comment = hash('shake256', String(version), { outputLength: bytes });
  return publication([situation('A', record('A1', { version, comment }))], { method: 'snapshot' });
}

export async function deliverSnapshot({ suppliers, ingest }, version, bytes) {
  const supplier = await suppliers.ensure('S', { kind: 'file' });
  return ingest.deliver(supplier, [Buffer.from(snapshot(version, bytes))], { channel: 'file', source: 'a.xml' });
}

/** Fills a data folder with snapshots 1 to `count`. `killed` leaves them in the write-ahead log, as a kill does. */
export async function makeDataFolder(dataDir, { count = 3, bytes, killed = false } = {}) {
  const workspace = await testWorkspace({ dataDir: scratchFolder(), schemas: OWN_SCHEMA });
  for (let version = 1; version <= count; version++) await deliverSnapshot(workspace, version, bytes);
  if (!killed) await workspace.close();
  cpSync(workspace.dataDir, dataDir, { recursive: true, preserveTimestamps: true });
  await workspace.close();
  return dataDir;
}

export const liveVersions = async ({ store }) =>
  (await Array.fromAsync(store.records.rows({ liveOnly: true }))).flat().map(({ summary }) => summary.version);

/** Each file's checksum. */
export function checksumsIn(folder, pattern = '**') {
  const files = globSync(pattern, { cwd: folder }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, hash('sha256', readFileSync(join(folder, name)))]));
}
