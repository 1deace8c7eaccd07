import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Supplier } from '../../shared/model/supplier.ts';
import { type FeedHealth, type Span, tallyHealth } from '../../shared/reports/health/health.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { maxAttemptGapMs } from '../exchange/health/attempt-gap.ts';
import { attemptsIn, messagesIn } from '../storage/batches.ts';
import type { Store } from '../storage/store.ts';
import { input, knownSupplier } from './input.ts';

const wholeNumber = z.coerce.number().int();
const spanQuery = z
  .object({
    from: wholeNumber,
    to: wholeNumber,
    buckets: wholeNumber.min(1).max(500).default(60),
    address: z.string().optional(),
  })
  .refine(({ from, to }) => from < to, '"from" must lie before "to".');

/** Of one address, since the attempts of a healthy one would hide another's failures. */
async function measure(
  store: Store,
  supplier: Supplier,
  { address, ...span }: Span & { address?: string },
  signal: AbortSignal,
): Promise<FeedHealth> {
  const { id: supplierId } = supplier;
  const holdMs = maxAttemptGapMs(supplier, address);
  const tally = tallyHealth(span, { now: Date.now(), holdMs });
  async function addAll<Item>(batches: Iterable<Item[]>, add: (item: Item) => void): Promise<void> {
    for (const batch of batches) {
      for (const item of batch) add(item);
      await nextTurn();
      if (signal.aborted) return;
    }
  }
  await addAll(messagesIn(store, supplierId, span), (message) => {
    if (message.arrival.address === address) tally.addMessage(message);
  });
  await addAll(attemptsIn(store, supplierId, { ...span, from: span.from - holdMs }), (attempt) => {
    if (attempt.address === address) tally.addAttempt(attempt);
  });
  return tally.result();
}

type Needs = { store: Store; suppliers: SupplierDirectory; exchange: Pick<Exchange, 'doubtPeriods'> };

export function healthRoutes({ store, suppliers, exchange }: Needs) {
  const bySupplier = z.object({ supplierId: z.string() });
  return new Hono()
    .get('/doubt-periods', (c) => c.json(exchange.doubtPeriods()))
    .get('/:supplierId', input('param', bySupplier), input('query', spanQuery), async (c) => {
      const supplier = knownSupplier(suppliers, c.req.valid('param').supplierId);
      return c.json(await measure(store, supplier, c.req.valid('query'), c.req.raw.signal));
    });
}
