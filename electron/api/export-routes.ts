import { isAbsolute } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { exportMessages, fileNameOf, messageEntries } from '../outputs/exports/messages.ts';
import { fileNameTime } from '../outputs/exports/names.ts';
import { zipOf } from '../outputs/exports/zip-stream.ts';
import type { Tasks } from '../platform/tasks.ts';
import { requireWhole } from '../storage/lost-messages.ts';
import type { Store } from '../storage/store.ts';
import { attachment } from './attachment.ts';
import { idParam, input } from './input.ts';
import { selectionSchema, selectMessages, storedMessage } from './message-selection.ts';

const saveRequest = selectionSchema.extend({
  path: z.string().refine(isAbsolute, 'Give the full path of a folder, or of a new .zip file.'),
});

export function exportRoutes(needs: { store: Store; suppliers: SupplierDirectory; tasks: Tasks; now(): Time }) {
  const { messages } = needs.store;

  async function zip(selection: z.infer<typeof selectionSchema>): Promise<Response> {
    const entries = messageEntries(needs, await selectMessages(messages, selection));
    return attachment(`datex-messages_${fileNameTime(needs.now())}.zip`, 'application/zip', zipOf(entries));
  }

  return new Hono()
    .get('/', input('query', selectionSchema), (c) => zip(c.req.valid('query')))
    .post('/', input('json', selectionSchema), (c) => zip(c.req.valid('json')))
    .post('/saved', input('json', saveRequest), async (c) => {
      const request = c.req.valid('json');
      return c.json(await exportMessages(needs, await selectMessages(messages, request), request.path));
    })
    .get('/:id', idParam, async (c) => {
      const message = storedMessage(messages, c.req.valid('param').id);
      await requireWhole(messages, message);
      const type = message.encoding ? 'application/json' : 'application/octet-stream';
      return attachment(fileNameOf(needs, message), type, messages.bytes(message.id));
    });
}
