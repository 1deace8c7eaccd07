import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Item, ItemRow } from '../../shared/model/item.ts';
import { byChannel } from '../../shared/publications/by-channel.ts';
import { LAYERS } from '../../shared/publications/registry.ts';
import { UserError } from '../platform/user-error.ts';
import type { Store } from '../storage/store.ts';
import { input } from './input.ts';

export const layerParam = input('param', z.object({ layer: z.enum(LAYERS.map(({ name }) => name)) }));

const time = z.coerce.number().int().min(0).max(8e15).optional();
const layerQuery = z.object({ supplier: z.string().optional(), asOf: time, withEnded: z.stringbool().optional() });
export const itemQuery = layerQuery.extend({ supplier: z.string(), key: z.string() });
const seriesQuery = z.object({ supplier: z.string(), id: z.string(), from: time, to: time, asOf: time });
const chartQuery = seriesQuery.omit({ asOf: true }).extend({ quantity: z.string() });

async function* jsonLines(batches: AsyncIterable<ItemRow[]>): AsyncGenerator<string> {
  for await (const rows of batches) yield `${rows.map((row) => JSON.stringify(row)).join('\n')}\n`;
}

export async function storedItem(store: Store, layer: string, query: z.infer<typeof itemQuery>): Promise<Item> {
  const item = await store.items.item({ ...query, layer, supplierId: query.supplier });
  if (!item) throw new UserError('This item is not in the store. Its supplier may no longer publish it.', 404);
  return item;
}

export function layerRoutes({ store }: { store: Store }) {
  return new Hono()
    .get('/', input('query', layerQuery), async (c) => {
      const { supplier, asOf } = c.req.valid('query');
      const holdings = await store.items.holdings(asOf);
      return c.json(holdings.filter(({ supplierId }) => supplierId === (supplier ?? supplierId)));
    })
    .get('/:layer/rows', layerParam, input('query', layerQuery), (c) => {
      const { supplier: supplierId, ...query } = c.req.valid('query');
      const lines = jsonLines(store.items.rows({ ...query, ...c.req.valid('param'), supplierId }));
      const body = Readable.toWeb(Readable.from(lines, { objectMode: false })) as ReadableStream;
      return new Response(body, { headers: { 'content-type': 'application/x-ndjson' } });
    })
    .get('/:layer/item', layerParam, input('query', itemQuery), async (c) => {
      const item = await storedItem(store, c.req.valid('param').layer, c.req.valid('query'));
      return c.json({ ...item, findings: store.items.findings(item) });
    })
    .get('/:layer/series', layerParam, input('query', seriesQuery), (c) => {
      const { supplier: supplierId, id, from, asOf, to = asOf } = c.req.valid('query');
      return c.json(store.items.series({ ...c.req.valid('param'), supplierId, id, from, to }));
    })
    .get('/:layer/chart', layerParam, input('query', chartQuery), (c) => {
      const { supplier: supplierId, ...query } = c.req.valid('query');
      return c.json(byChannel(store.items.series({ ...c.req.valid('param'), supplierId, ...query })));
    });
}
