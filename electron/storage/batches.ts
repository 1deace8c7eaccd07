import type { Time } from '../../shared/base/time.ts';
import type { Attempt } from '../../shared/model/attempt.ts';
import type { Message } from '../../shared/model/message.ts';
import type { Store } from './store.ts';

type Period = { from?: Time; to?: Time };

const BATCH = 500;

/** Newest first. */
export function* messagesIn({ messages }: Store, supplierId: string, { from, to }: Period): Generator<Message[]> {
  let batch: Message[] = [];
  do {
    batch = messages.list({ supplierId, from, to, before: batch.at(-1)?.id, limit: BATCH });
    yield batch;
  } while (batch.length === BATCH);
}

/** Newest first. */
export function* attemptsIn({ attempts }: Store, supplierId: string, { from, to }: Period): Generator<Attempt[]> {
  for (let until = to; ; ) {
    const batch = attempts.list(supplierId, { from, to: until, limit: BATCH });
    const oldest = batch[BATCH - 1]?.at;
    if (oldest === undefined) return yield batch;
    // The batch may end among several attempts of one millisecond, so those are fetched by themselves.
    yield [
      ...batch.filter(({ at }) => at > oldest),
      ...attempts.list(supplierId, { from: oldest, to: oldest, limit: BATCH }),
    ];
    until = oldest - 1;
  }
}
