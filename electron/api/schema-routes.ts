import { Hono } from 'hono';
import { z } from 'zod';
import type { Message } from '../../shared/model/message.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { Ingest } from '../ingest/ingest.ts';
import { UserError } from '../platform/user-error.ts';
import { stemOf } from '../reference/schemas/assemble.ts';
import type { SchemaLibrary } from '../reference/schemas/library.ts';
import { MAX_XSD_BYTES } from '../reference/schemas/xsd.ts';
import type { Store } from '../storage/store.ts';
import { input, uploadedFiles, uploadLimit } from './input.ts';
import { storedMessage } from './message-selection.ts';

const byName = z.object({ name: z.string().trim().min(1).max(200) });
const byMessage = z.object({ messageId: z.string() });

type Needs = { schemas: SchemaLibrary; store: Store; suppliers: SupplierDirectory; ingest: Ingest };

export function schemaRoutes({ schemas, store, suppliers, ingest }: Needs) {
  function delivery(messageId: string): { message: Message; supplier: Supplier } {
    const message = storedMessage(store.messages, messageId);
    const supplier = suppliers.get(message.supplierId);
    if (!supplier) throw new UserError('The supplier of this message has been removed.', 404);
    return { message, supplier };
  }

  return new Hono()
    .get('/', async (c) => c.json(await schemas.list()))
    .patch('/', input('query', byName), input('json', z.object({ general: z.boolean() })), async (c) =>
      c.json(await schemas.setGeneral(c.req.valid('query').name, c.req.valid('json').general)),
    )
    .delete('/', input('query', byName), async (c) => {
      const { name } = c.req.valid('query');
      const tied = suppliers.list().find(({ schemaSet }) => schemaSet === name);
      if (tied) throw new UserError(`${tied.name} is validated against "${name}". Give it another schema first.`, 409);
      await schemas.remove(name);
      return c.body(null, 204);
    })
    .get('/downloads', async (c) => c.json(await schemas.downloadable()))
    .post('/downloads', input('json', byName), async (c) => c.json(await schemas.download(c.req.valid('json').name)))
    .post('/imports/upload', uploadLimit(MAX_XSD_BYTES, 'A schema'), input('query', byName.partial()), async (c) => {
      const files = await uploadedFiles(c.req.raw, 'the XSDs, or a zip of them,');
      const name = c.req.valid('query').name ?? stemOf([...files.keys()][0] ?? '');
      return c.json(await schemas.importFiles(name, files));
    })
    .post('/imports/path', input('json', z.object({ path: z.string().min(1) })), async (c) =>
      c.json(await schemas.importPath(c.req.valid('json').path)),
    )
    .post('/imports/named', input('json', byMessage), async (c) => {
      const { message, supplier } = delivery(c.req.valid('json').messageId);
      if (!message.schemaLocation) throw new UserError('This message names no schema. Ask the supplier for it.', 409);
      return c.json(await schemas.importAddress(`${supplier.name} profile`, message.schemaLocation));
    })
    .post('/ties', input('json', byMessage.extend(byName.shape)), async (c) => {
      const { messageId, name } = c.req.valid('json');
      const { message, supplier } = delivery(messageId);
      const set = (await schemas.list()).find((candidate) => candidate.name === name);
      if (!set) throw new UserError(`The library has no schema set "${name}".`, 404);
      if (!set.datexVersion || set.datexVersion !== message.version) {
        throw new UserError(
          `"${name}" is no schema for DATEX II version ${message.version}, which this message is in.`,
          409,
        );
      }
      await ingest.revalidate([messageId], await suppliers.save({ ...supplier, schemaSet: name }));
      return c.json(storedMessage(store.messages, messageId));
    });
}
