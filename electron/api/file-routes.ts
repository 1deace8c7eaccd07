import { Hono } from 'hono';
import { z } from 'zod';
import type { Supplier } from '../../shared/model/supplier.ts';
import { bySupplier, type Destination, openFile, openPaths } from '../ingest/open-files.ts';
import { input, knownSupplier } from './input.ts';

const name = z.string().trim().min(1);

export function fileRoutes(workspace: Destination) {
  const supplierOf = (id?: string): Supplier | undefined => (id ? knownSupplier(workspace.suppliers, id) : undefined);
  return new Hono()
    .post(
      '/paths',
      input('json', z.object({ paths: z.array(z.string().min(1)).min(1), into: name.optional() })),
      async (c) => c.json(await openPaths(workspace, c.req.valid('json').paths, supplierOf(c.req.valid('json').into))),
    )
    .post(
      '/upload',
      input('query', z.object({ name, supplier: name.optional(), into: name.optional() })),
      async (c) => {
        const query = c.req.valid('query');
        const length = Number(c.req.header('content-length')) || undefined;
        const file = {
          name: query.name,
          group: query.supplier ?? query.name,
          bytes: c.req.raw.body ?? [],
          length,
          into: supplierOf(query.into),
        };
        return c.json(bySupplier([await openFile(workspace, file)]));
      },
    );
}
