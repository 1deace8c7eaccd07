import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { z } from 'zod';
import { HOUR } from '../../shared/base/time.ts';
import type { LoggedChange } from '../../shared/model/logged-change.ts';
import { filterSchema } from '../../shared/publications/situations/filter/filter.ts';
import { type ChangeLogNeeds, changesSince } from '../outputs/changes/change-log.ts';
import { formatHandover } from '../outputs/changes/handover.ts';
import { isUnseen, type Look, lastLook, lookSchema, noteLook, STORING_MS } from '../outputs/changes/last-looks.ts';
import { LIST_FILES } from '../outputs/exports/list-formats.ts';
import { fileNameTime } from '../outputs/exports/names.ts';
import { attachment } from './attachment.ts';
import { input } from './input.ts';

/** How far back the log goes for someone who has never looked. */
const SHIFT_HOURS = 12;

const filter = filterSchema.prefault({});
const periodRequest = z.strictObject({
  filter,
  /** Without it, the changes since the last look. */
  hours: z.number().positive().max(744).optional(),
});
const listRequest = periodRequest.extend({ limit: z.int().min(0).max(10_000).default(2000) });
const exportRequest = periodRequest.extend({ format: z.enum(['csv', 'csv-semicolon']).default('csv') });

type Needs = ChangeLogNeeds & { dataDir: string };

async function readLog(
  needs: Needs,
  { filter, hours }: z.infer<typeof periodRequest>,
  signal: AbortSignal,
): Promise<{ changes: LoggedChange[]; last: Look | undefined; look: Look }> {
  const look = { at: Date.now(), revision: needs.store.records.cursor() };
  const last = lastLook(needs.dataDir, filter, look.at);
  const from = last && !hours ? last.at - STORING_MS : look.at - (hours ?? SHIFT_HOURS) * HOUR;
  const changes = await changesSince(needs, filter, from, signal);
  return { changes: hours ? changes : changes.filter((change) => isUnseen(change, last)), last, look };
}

export function changeRoutes(needs: Needs) {
  return new Hono()
    .post('/', input('json', listRequest), async (c) => {
      const { limit, ...period } = c.req.valid('json');
      const { changes, last, look } = await readLog(needs, period, c.req.raw.signal);
      return c.json({
        total: changes.length,
        changes: changes.slice(0, limit).map((change) => ({ ...change, unseen: isUnseen(change, last) })),
        lastLookAt: last?.at ?? null,
        look,
      });
    })
    .put('/look', input('json', z.strictObject({ filter, look: lookSchema })), async (c) => {
      const { filter, look } = c.req.valid('json');
      await noteLook(needs.dataDir, filter, look);
      return c.body(null, 204);
    })
    .post('/export', input('json', exportRequest), async (c) => {
      const { format, ...period } = c.req.valid('json');
      const { changes, look } = await readLog(needs, period, c.req.raw.signal);
      const text = formatHandover(changes, format === 'csv' ? ',' : ';', (id) => needs.suppliers.get(id)?.name ?? id);
      const name = `changes_${fileNameTime(look.at).replace(/\.\d+/, '')}.csv`;
      return attachment(name, LIST_FILES[format].type, Readable.from(text, { objectMode: false }));
    });
}
