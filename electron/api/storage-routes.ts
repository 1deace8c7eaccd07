import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import type { SettingsFile } from '../config/settings-file.ts';
import type { PollingRole } from '../exchange/sharing/polling-role.ts';
import type { CatchUp } from '../ingest/catch-up.ts';
import type { StoreMaintenance } from '../ingest/open-storage.ts';

/** One file at a time, so that an archive of a million does not flood the thread pool. */
async function bytesAt(path: string): Promise<number> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return stats ? Math.max(stats.size, stats.blocks * 512) : 0;
  let bytes = 0;
  for (const name of await readdir(path).catch(() => [])) bytes += await bytesAt(join(path, name));
  return bytes;
}

type Needs = {
  dataDir: string;
  maintenance: StoreMaintenance;
  settings: SettingsFile;
  catchUp: CatchUp;
  role: PollingRole;
};

export function storageRoutes({ dataDir, maintenance, settings, catchUp, role }: Needs) {
  const state = () => ({
    notice: maintenance.notice() ?? null,
    writeFault: maintenance.writeFault() ?? null,
    hasUnsavedSettings: settings.hasUnsaved(),
    catchUp: catchUp.state(),
    isPolledElsewhere: role.current() === 'following',
  });
  const bytesIn = (name: string): Promise<number> => bytesAt(join(dataDir, name));
  return new Hono()
    .get('/', async (c) =>
      c.json({
        folder: dataDir,
        ...state(),
        archiveBytes: await bytesIn('archive'),
        databaseBytes: (await bytesIn('store.db')) + (await bytesIn('store.db-wal')),
        tileBytes: await bytesIn('tiles'),
        logBytes: await bytesIn('logs'),
        schemaBytes: await bytesIn('schemas'),
        locationBytes: await bytesIn('locations'),
      }),
    )
    .get('/notice', (c) => c.json(state()))
    .post('/clean-up', async (c) => {
      await maintenance.cleanUp();
      return c.json({ cleaned: true });
    });
}
