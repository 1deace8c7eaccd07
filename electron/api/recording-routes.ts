import { basename, resolve } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { recordingsOf } from '../../shared/model/recording.ts';
import { type Capture, capturesAt, capturesIn } from '../ingest/recordings/captures.ts';
import { knownRecording, playlistOf, summaryOf } from '../ingest/recordings/playlist.ts';
import { createRecordings, type Opened, type RecordingNeeds } from '../ingest/recordings/recordings.ts';
import type { FileSearch } from '../platform/files/message-files.ts';
import { TemporaryFiles } from '../platform/files/temporary-files.ts';
import { idParam, input, knownSupplier } from './input.ts';

const CHANGES_NAMED = 100;

const name = z.string().trim().min(1, 'Must not be empty.');
const ownName = name.max(190, 'Must be 190 characters or fewer.');
const time = z.int().min(0).max(8e15);
/** The id of a recording's supplier that the files are added to. */
const into = z.string().optional();
const periodSchema = z
  .strictObject({ name: ownName, supplierId: z.string(), from: time, to: time })
  .refine(({ from, to }) => from < to, 'The period must start before it ends.');
const changeSchema = z.strictObject({ name: ownName, kept: z.boolean(), snapshots: z.boolean() }).partial();

export function recordingRoutes(needs: RecordingNeeds) {
  const { suppliers, store, settings, log } = needs;
  const recordings = createRecordings(needs);

  async function open(
    as: { name: string; into?: string },
    find: (search: FileSearch) => Promise<Capture[]>,
  ): Promise<Opened> {
    using temporary = new TemporaryFiles();
    const supplier = as.into === undefined ? undefined : knownSupplier(suppliers, as.into);
    const captures = await find({ temporary, maxBytes: () => settings.get().limits.messageBytes, warn: log.info });
    return await recordings.open(as.name, captures, supplier);
  }

  return new Hono()
    .get('/', (c) => c.json(recordingsOf(suppliers.list()).map((one) => ({ ...one, ...summaryOf(store, one) }))))
    .post('/paths', input('json', z.object({ paths: z.array(z.string().min(1)).min(1), into })), async (c) => {
      const { into, ...given } = c.req.valid('json');
      const paths = given.paths.map((path) => resolve(path));
      const first = basename(paths[0] as string).trim() || 'Files';
      const name = paths.length > 1 ? `${first} and ${paths.length - 1} more` : first;
      return c.json(await open({ name, into }, (search) => capturesAt(paths, search)));
    })
    .post('/upload', input('query', z.object({ name, into })), async (c) =>
      c.json(await open(c.req.valid('query'), (search) => capturesIn(c.req.raw.body ?? [], search))),
    )
    .post('/period', input('json', periodSchema), async (c) => {
      const { name, supplierId, from, to } = c.req.valid('json');
      const { recording, missing } = await recordings.save(name, knownSupplier(suppliers, supplierId), from, to);
      return c.json({ recording, missing });
    })
    .get('/:id/playlist', (c) => c.json(playlistOf(store, knownRecording(suppliers, c.req.param('id')))))
    .get('/changes', input('query', z.object({ message: z.string() })), (c) => {
      const changed = store.records.changedBy(c.req.valid('query').message, CHANGES_NAMED);
      return c.json(changed.map(({ key, change, summary }) => ({ key, change, summary })));
    })
    .patch('/:id', idParam, input('json', changeSchema), async (c) =>
      c.json(await recordings.change(c.req.valid('param').id, c.req.valid('json'))),
    )
    .delete('/:id', async (c) => {
      await recordings.close(c.req.param('id'));
      return c.body(null, 204);
    });
}
