import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import type { Item } from '../../shared/model/item.ts';
import type { Layer } from '../../shared/publications/layer.ts';
import { LAYERS } from '../../shared/publications/registry.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { formatItems } from '../outputs/exports/items.ts';
import { LIST_FILES } from '../outputs/exports/list-formats.ts';
import { fileNameTime } from '../outputs/exports/names.ts';
import type { Store } from '../storage/store.ts';
import { attachment } from './attachment.ts';
import { input } from './input.ts';
import { layerParam } from './layer-routes.ts';

const exportRequest = z.strictObject({
  format: z.enum(Object.keys(LIST_FILES) as (keyof typeof LIST_FILES)[]),
  /** A supplier's id. */
  supplier: z.string().optional(),
  /** Only these suppliers', such as the live ones or a recording's. */
  suppliers: z.array(z.string()).optional(),
  asOf: z.int().min(0).max(8e15).optional(),
  /** Only these, each as its supplier's id and its key. */
  items: z.array(z.tuple([z.string(), z.string()])).optional(),
});

async function* narrowed(batches: AsyncIterable<Item[]>, keys: [string, string][]): AsyncGenerator<Item[]> {
  const wanted = new Set(keys.map((pair) => JSON.stringify(pair)));
  for await (const batch of batches)
    yield batch.filter(({ supplierId, key }) => wanted.has(JSON.stringify([supplierId, key])));
}

export function layerExportRoutes(needs: { store: Store; suppliers: SupplierDirectory; now(): Time }) {
  return new Hono().post('/:layer/export', layerParam, input('json', exportRequest), (c) => {
    const layer = LAYERS.find(({ name }) => name === c.req.valid('param').layer) as Layer;
    const { format, supplier, suppliers = [supplier], asOf, items } = c.req.valid('json');
    const at = asOf ?? needs.now();
    async function* stored(): AsyncGenerator<Item[]> {
      for (const supplierId of suppliers) yield* needs.store.items.items({ layer: layer.name, supplierId, asOf });
    }
    const all = stored();
    const content = formatItems(needs.suppliers, items ? narrowed(all, items) : all, { layer, format, at });
    const { extension, type } = LIST_FILES[format];
    const name = `${layer.name}_${fileNameTime(at).replace(/\.\d+/, '')}.${extension}`;
    return attachment(name, type, Readable.from(content, { objectMode: false }));
  });
}
