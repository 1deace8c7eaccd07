import type { Time } from '../../../shared/base/time.ts';
import type { PulledAddress } from '../../../shared/contract/suppliers/addresses.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { FolderSource, PullSource, Supplier } from '../../../shared/model/supplier.ts';
import type { ExchangeContext } from '../context.ts';
import type { Link } from '../link.ts';
import { createPoller } from '../poller.ts';
import type { KnownRequest } from './content-request.ts';
import { pollFolder } from './folder.ts';
import { type PollResult, poll } from './poll.ts';
import { noteName } from './position.ts';

const MISSED_POLLS = 3;
/** Time for a large message to come and be applied. */
const GRACE_MS = 30_000;

export const OVERDUE: Problem = {
  message: 'No poll has worked for a while, so changes may have been missed.',
  remedy: 'The next poll that works brings the supplier back in sync.',
};

export const isOverdue = (lastSuccess: Time | undefined, intervalSeconds: number): boolean =>
  Math.abs(Date.now() - (lastSuccess ?? Date.now())) > MISSED_POLLS * intervalSeconds * 1000 + GRACE_MS;

/** Polls an address or a folder. `supplier` gives its settings of the moment. */
export function openPullLink(
  context: ExchangeContext,
  supplier: () => Supplier,
  { source, ...address }: Omit<PulledAddress, 'source'> & { source: PullSource | FolderSource },
): Link {
  const known: KnownRequest = {};
  const storedSuccess = context.store.notes.get<Time>(supplier().id, noteName('lastSuccess', address.name));
  const lastSuccess = (): Time | undefined => poller.state.lastSuccess ?? storedSuccess;

  function pollOnce(signal: AbortSignal): Promise<PollResult> {
    if (source.kind === 'folder') return pollFolder(context, supplier(), source, signal);
    // After a break, a delta might not reach back far enough.
    const full = source.increments === 'modified-since' && isOverdue(lastSuccess(), source.intervalSeconds);
    return poll(context, supplier(), { ...address, source }, { signal, known, full });
  }

  const poller = createPoller(source.intervalSeconds, pollOnce, (error) =>
    context.log.error(`Polling ${supplier().name} failed.`, error),
  );

  return {
    state: () => ({
      ...poller.state,
      lastSuccess: lastSuccess(),
      outOfSync: poller.state.outOfSync ?? (isOverdue(lastSuccess(), source.intervalSeconds) ? OVERDUE : undefined),
      nextPoll: supplier().paused ? undefined : poller.state.nextPoll,
    }),
    tick(now) {
      if (!supplier().paused) poller.runIfDue(now);
    },
    pollNow: poller.run,
    wake: poller.hurry,
    close: poller.close,
  };
}
