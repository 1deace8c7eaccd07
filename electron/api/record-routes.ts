import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Geometry } from 'geojson';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import type { RecordRow } from '../../shared/model/record.ts';
import { entryAt } from '../../shared/publications/situations/filter/entry.ts';
import { filterSchema, includesEnded } from '../../shared/publications/situations/filter/filter.ts';
import { matcherOf } from '../../shared/publications/situations/filter/match.ts';
import { type FrozenTimes, frozenTimesOf, momentsOf } from '../../shared/publications/situations/filter/moment.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { LIST_FILES } from '../outputs/exports/list-formats.ts';
import { fileNameTime } from '../outputs/exports/names.ts';
import { recordsXmlZip } from '../outputs/exports/record-xml.ts';
import { formatRecords } from '../outputs/exports/records.ts';
import { windRings } from '../outputs/exports/ring-winding.ts';
import { UserError } from '../platform/user-error.ts';
import type { Store } from '../storage/store.ts';
import { attachment } from './attachment.ts';
import { input } from './input.ts';

interface Needs {
  store: Store;
  suppliers: SupplierDirectory;
  settings: SettingsFile;
  now(): Time;
  exchange: Pick<Exchange, 'overviews'>;
}

const GEOMETRIES_PER_BATCH = 50;
const FILES = { ...LIST_FILES, detours: LIST_FILES.geojson, xml: { extension: 'zip', type: 'application/zip' } };

const wholeNumber = z.coerce.number().int().min(0).max(8e15);
const rowsQuery = z.object({
  supplierId: z.string().optional(),
  asOf: wholeNumber.optional(),
  after: wholeNumber.optional(),
  liveOnly: z.stringbool().optional(),
  replacedOnly: z.stringbool().optional(),
});
const activityQuery = z
  .object({ from: wholeNumber, to: wholeNumber, buckets: wholeNumber.min(1).max(500) })
  .refine(({ from, to }) => from < to, '"from" must lie before "to".');
const geometriesRequest = z.object({
  revisions: z.array(z.int()).max(2000),
  of: z.enum(['geometry', 'detour']).default('geometry'),
});
const exportRequest = z.strictObject({
  format: z.enum(Object.keys(FILES) as (keyof typeof FILES)[]),
  filter: filterSchema.prefault({}),
  /** Exports the records and statuses as of this moment. Default: the live view. */
  moment: z.int().min(0).max(8e15).optional(),
  /** For a recording: what had been received by then, where that is not `moment`, and its suppliers' own moments. */
  asOf: z.int().min(0).max(8e15).optional(),
  frozen: z.record(z.string(), z.int()).default({}),
});

const bytesOf = (text: AsyncIterable<string | Uint8Array>): Readable => Readable.from(text, { objectMode: false });

async function exportView(needs: Needs, request: z.infer<typeof exportRequest>): Promise<Response> {
  const { format, filter, moment, asOf = moment } = request;
  const at = moment ?? needs.now();
  const frozen: FrozenTimes = moment === undefined ? frozenTimesOf(needs.exchange.overviews()) : request.frozen;
  const matches = matcherOf(filter);
  const momentOf = momentsOf(at, frozen);
  async function* rows(): AsyncGenerator<RecordRow[]> {
    for await (const batch of needs.store.records.rows({ asOf, liveOnly: !includesEnded(filter) })) {
      yield batch.filter(
        (row) => (format !== 'detours' || row.summary.detourBounds) && matches(entryAt(row, momentOf(row))),
      );
    }
  }
  const content =
    format === 'xml'
      ? await recordsXmlZip(needs, rows())
      : bytesOf(formatRecords(needs, rows(), { format, at, frozen }));
  const { extension, type } = FILES[format];
  const name = `${format === 'detours' ? format : 'situations'}_${fileNameTime(at).replace(/\.\d+/, '')}.${extension}`;
  return attachment(name, type, content);
}

const gone = (): UserError =>
  new UserError('This record is no longer in the store. Its supplier may have been removed.', 404);

export function recordRoutes(needs: Needs) {
  const { records } = needs.store;
  return new Hono()
    .get('/', input('query', rowsQuery), (c) => {
      const headers = { 'content-type': 'application/x-ndjson', 'records-cursor': String(records.cursor()) };
      return new Response(Readable.toWeb(bytesOf(records.jsonLines(c.req.valid('query')))) as ReadableStream, {
        headers,
      });
    })
    .get('/clock', (c) => {
      const now: Time = needs.now();
      return c.json({ fixedAt: Math.abs(now - Date.now()) > 1000 ? now : null, earliest: records.earliest() });
    })
    .get('/activity', input('query', activityQuery), (c) => {
      const { from, to, buckets } = c.req.valid('query');
      return c.json(records.activity(from, to, buckets));
    })
    .post('/geometries', input('json', geometriesRequest), async (c) => {
      const { revisions, of } = c.req.valid('json');
      const geometries: (Geometry | null)[] = [];
      for (const revision of revisions) {
        if (geometries.push(windRings(records[of](revision))) % GEOMETRIES_PER_BATCH === 0) await nextTurn();
      }
      return c.json(geometries);
    })
    .post('/export', input('json', exportRequest), (c) => exportView(needs, c.req.valid('json')))
    .get('/revisions/:revision', input('param', z.object({ revision: wholeNumber })), (c) => {
      const { revision } = c.req.valid('param');
      const xml = records.xml(revision);
      if (!xml) throw gone();
      return c.json({ xml, findings: records.findings(revision) });
    })
    .get('/:key/history', input('param', z.object({ key: wholeNumber })), (c) => {
      const history = records.history(c.req.valid('param').key);
      if (history.length === 0) throw gone();
      return c.json(history);
    });
}
