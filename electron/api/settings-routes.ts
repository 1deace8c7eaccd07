import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import type { SettingsPatch } from '../../shared/model/settings.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { Log } from '../platform/log.ts';
import { PRODUCT_NAME, PRODUCT_VERSION } from '../platform/product.ts';
import { input } from './input.ts';

// The values are checked once they are merged with the settings that the patch leaves alone.
const patchSchema = z.custom<SettingsPatch>(
  (patch) => z.looseObject({}).safeParse(patch).success,
  'Send a JSON object with the settings to change.',
);

export interface About {
  name: string;
  version: string;
  node: string;
  /** Null in the browser host. */
  electron: string | null;
  platform: string;
  dataFolder: string;
  logFile: string;
}

const readLog = ({ path }: Log): Promise<string> =>
  readFile(path, 'utf8').catch((error) => (error.code === 'ENOENT' ? '' : Promise.reject(error)));

export const settingsRoutes = ({ settings, log, dataDir }: { settings: SettingsFile; log: Log; dataDir: string }) =>
  new Hono()
    .get('/', (c) => c.json(settings.get()))
    .patch('/', input('json', patchSchema), async (c) => c.json(await settings.update(c.req.valid('json'))))
    .get('/about', (c) =>
      c.json({
        name: PRODUCT_NAME,
        version: PRODUCT_VERSION,
        node: process.versions.node,
        electron: process.versions.electron ?? null,
        platform: `${process.platform} ${process.arch}`,
        dataFolder: dataDir,
        logFile: log.path,
      } satisfies About),
    )
    .get('/log', async (c) => c.text(await readLog(log)));
