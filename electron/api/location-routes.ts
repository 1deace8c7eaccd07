import { Hono } from 'hono';
import { z } from 'zod';
import { type AlertCTable, isVildFile, type TableInfo } from '../../shared/locations/alert-c-table.ts';
import type { Ingest } from '../ingest/ingest.ts';
import type { AppEvents } from '../platform/signal.ts';
import type { Tasks } from '../platform/tasks.ts';
import { MOST_TABLE_BYTES } from '../reference/locations/exchange-format.ts';
import { addLocationTable, listLocationTables, removeLocationTable } from '../reference/locations/library.ts';
import { readTableFiles, readTableZip, tableSourceAt } from '../reference/locations/source.ts';
import { idParam, input, uploadedFiles, uploadLimit } from './input.ts';

/** `name` is that of the folder, where the form holds a folder's files. */
async function readUpload(request: Request, name: string | undefined, signal: AbortSignal): Promise<AlertCTable> {
  const files = await uploadedFiles(request, "the table's zip, or its files,");
  const [first] = files;
  if (first && files.size === 1 && !/\.dat$/i.test(first[0]) && !isVildFile(first[0]))
    return readTableZip(first[1], first[0], signal);
  return readTableFiles(files, name ?? 'The selection', signal);
}

type Needs = { dataDir: string; events: AppEvents; tasks: Tasks; ingest: Ingest };

export function locationRoutes({ dataDir, events, tasks, ingest }: Needs) {
  async function placeStoredRecords(): Promise<void> {
    events.emit({ topic: 'locations' });
    await ingest.placeAgain();
  }

  async function importTable(read: (signal: AbortSignal) => Promise<AlertCTable>): Promise<TableInfo> {
    const info = await tasks.run('Importing a location table', async ({ signal }) =>
      addLocationTable(dataDir, await read(signal)),
    );
    await placeStoredRecords();
    return info;
  }

  return new Hono()
    .get('/tables', async (c) => c.json(await listLocationTables(dataDir)))
    .post('/tables/path', input('json', z.object({ path: z.string().min(1) })), async (c) => {
      const source = await tableSourceAt(c.req.valid('json').path);
      return c.json(await importTable(source.read));
    })
    .post(
      '/tables/upload',
      uploadLimit(MOST_TABLE_BYTES, 'A location table'),
      input('query', z.object({ name: z.string().max(255).optional() })),
      async (c) => c.json(await importTable((signal) => readUpload(c.req.raw, c.req.valid('query').name, signal))),
    )
    .delete('/tables/:id', idParam, async (c) => {
      await removeLocationTable(dataDir, c.req.valid('param').id);
      await placeStoredRecords();
      return c.body(null, 204);
    });
}
