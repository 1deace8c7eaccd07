import { Hono } from 'hono';
import { z } from 'zod';
import type { SettingsFile } from '../config/settings-file.ts';
import type { Log } from '../platform/log.ts';
import { UserError } from '../platform/user-error.ts';
import { openTiles } from '../reference/tiles/tiles.ts';
import { input } from './input.ts';

const index = z.coerce.number().int().min(0);
const tileSchema = z
  .object({ z: index.max(19), x: index, y: index })
  .refine((tile) => Math.max(tile.x, tile.y) < 2 ** tile.z, 'There is no such tile at that zoom level.');

export function tileRoutes(needs: { dataDir: string; settings: SettingsFile; log: Log }) {
  const tileAt = openTiles(needs);
  return new Hono().get('/:z/:x/:y', input('param', tileSchema), async (c) => {
    const tile = await tileAt(c.req.valid('param'));
    if ('problem' in tile) throw new UserError(tile.problem, 404);
    return c.body(tile.image, 200, { 'content-type': tile.type });
  });
}
