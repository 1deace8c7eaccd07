import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import { matchesIn } from '../../shared/document/search.ts';
import type { CarriedRecord, Message } from '../../shared/model/message.ts';
import { compareRecords, type RecordDifference } from '../../shared/reports/compare/records.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { Ingest } from '../ingest/ingest.ts';
import { UserError } from '../platform/user-error.ts';
import { findLoss, requireWhole } from '../storage/lost-messages.ts';
import type { Store } from '../storage/store.ts';
import { idParam, input, knownSupplier } from './input.ts';
import { selectionSchema, selectMessages, storedMessage } from './message-selection.ts';

const MAX_DIFFERENCES_PER_KIND = 3000;
const LISTED_KINDS = ['added', 'removed', 'changed'];
const LONGEST_SCRATCH_TEXT = 8 * 1024 * 1024;

const NO_SETTINGS = { updates: 'auto' } as const;

const wholeNumber = z.coerce.number().int();
const messageQuery = selectionSchema.omit({ ids: true }).extend({
  before: z.string().optional(),
  limit: wholeNumber.min(1).max(1000).default(200),
});
const comparisonQuery = z.object({ before: z.string(), ignoreStamps: z.stringbool().default(false) });
const recordName = z.object({ situationId: z.string(), recordId: z.string() });
const scratchText = z.object({
  xml: z.string().max(LONGEST_SCRATCH_TEXT, 'Too long for the scratch pad. Save it and open it as a file.'),
  supplierId: z.string().optional(),
});

interface Comparison {
  counts: Record<RecordDifference['kind'], number>;
  /** The first few thousand of each kind but `same`: the added, the removed, then the changed. */
  differences: RecordDifference[];
}

async function compare(earlier: CarriedRecord[], later: CarriedRecord[]): Promise<Comparison> {
  const comparison: Comparison = { counts: { added: 0, removed: 0, changed: 0, same: 0 }, differences: [] };
  for (const difference of compareRecords(earlier, later)) {
    const count = ++comparison.counts[difference.kind];
    if (difference.kind !== 'same' && count <= MAX_DIFFERENCES_PER_KIND) comparison.differences.push(difference);
    if (count % 5000 === 0) await nextTurn();
  }
  comparison.differences.sort((a, b) => LISTED_KINDS.indexOf(a.kind) - LISTED_KINDS.indexOf(b.kind));
  return comparison;
}

/** Pasted text has been decoded already, so the encoding that it declares no longer holds. No column moves. */
function asUtf8(xml: string): Buffer {
  const declared = /(?<=^\s*<\?xml\s[^>]{0,60})encoding\s*=\s*("[^">]*"|'[^'>]*')/;
  const head = xml.slice(0, 1000).replace(declared, (attribute) => ' '.repeat(attribute.length));
  return Buffer.from(head + xml.slice(1000));
}

type Needs = { store: Store; ingest: Ingest; suppliers: SupplierDirectory };

export function messageRoutes({ store, ingest, suppliers }: Needs) {
  const stored = (id: string): Message => storedMessage(store.messages, id);

  async function validateAgain(messages: Message[]): Promise<void> {
    for (const [supplierId, own] of Map.groupBy(messages, ({ supplierId }) => supplierId)) {
      const ids = own.map(({ id }) => id);
      await ingest.revalidate(ids, suppliers.get(supplierId) ?? NO_SETTINGS);
    }
  }

  return new Hono()
    .get('/', input('query', messageQuery), (c) => c.json(store.messages.list(c.req.valid('query'))))
    .post('/inspection', input('json', scratchText), async (c) => {
      const { xml, supplierId } = c.req.valid('json');
      const settings = supplierId === undefined ? NO_SETTINGS : knownSupplier(suppliers, supplierId);
      return c.json(await ingest.inspect([asUtf8(xml)], settings, { signal: c.req.raw.signal }));
    })
    .post('/validation', input('json', selectionSchema), async (c) => {
      const messages = await selectMessages(store.messages, c.req.valid('json'));
      // A lost message keeps the verdict that it got when it was whole.
      const losses = await Array.fromAsync(messages, (message) => findLoss(store.messages, message));
      const kept = messages.filter((_, index) => !losses[index]);
      if (!kept.length) throw losses[0];
      await validateAgain(kept);
      const lost = messages.length - kept.length;
      return c.json({ validated: kept.length, ...(lost > 0 && { lost }) });
    })
    .get('/:id', idParam, (c) => {
      const message = stored(c.req.valid('param').id);
      return c.json({ ...message, pages: store.messages.pages(message.id) });
    })
    .get('/:id/findings', idParam, (c) => c.json(store.messages.findings(stored(c.req.valid('param').id).id)))
    .get('/:id/pages/:page', input('param', z.object({ id: z.string(), page: wholeNumber.min(0) })), async (c) => {
      const { id, page } = c.req.valid('param');
      const { length } = store.messages.pages(stored(id).id);
      if (page >= length) throw new UserError(`This message has pages 0 to ${length - 1}.`, 404);
      return c.json(await store.messages.pageText(id, page));
    })
    .get('/:id/matches', idParam, input('query', z.object({ text: z.string().min(1).max(500) })), async (c) => {
      const { id } = stored(c.req.valid('param').id);
      const perPage: number[] = [];
      for (const page of store.messages.pages(id).keys()) {
        if (c.req.raw.signal.aborted) break;
        const { text } = await store.messages.pageText(id, page);
        perPage.push(matchesIn(text, c.req.valid('query').text).length);
        await nextTurn();
      }
      return c.json({ perPage });
    })
    .get('/:id/comparison', idParam, input('query', comparisonQuery), async (c) => {
      const earlier = stored(c.req.valid('query').before);
      const later = stored(c.req.valid('param').id);
      for (const message of [earlier, later]) await requireWhole(store.messages, message);
      const unreadable = [earlier, later].find(({ verdict }) => verdict === 'unreadable');
      if (unreadable) throw new UserError(`An unreadable message has no records to compare. ${unreadable.cause}`, 409);
      const options = { signal: c.req.raw.signal, ignoresStamps: c.req.valid('query').ignoreStamps };
      return c.json(
        await compare(await ingest.recordsOf(earlier.id, options), await ingest.recordsOf(later.id, options)),
      );
    })
    .get('/:id/record', idParam, input('query', recordName), (c) => {
      const { situationId, recordId } = c.req.valid('query');
      const row = store.records.find(stored(c.req.valid('param').id).supplierId, situationId, recordId);
      if (!row)
        throw new UserError('This record is not in the store: it was never applied, or has been cleaned up.', 404);
      return c.json(row);
    })
    .put('/:id/pin', idParam, input('json', z.object({ pinned: z.boolean() })), async (c) => {
      const { id } = stored(c.req.valid('param').id);
      await ingest.pin(id, c.req.valid('json').pinned);
      return c.json(stored(id));
    });
}
