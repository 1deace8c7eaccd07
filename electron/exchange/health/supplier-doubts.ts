import type { Time } from '../../../shared/base/time.ts';
import type { MessageArrival } from '../../../shared/lifecycle/content-history.ts';
import type { Doubt } from '../../../shared/model/doubt.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { contentDoubts } from '../../../shared/reports/health/content-doubts.ts';
import { type SupplierSyncState, SYNC_STATE_NOTE } from '../../storage/database/sync-state.ts';
import type { Store } from '../../storage/store.ts';
import type { LinkState } from '../link.ts';

const DELIVERY_CAUSES = ['lost', 'not-stored', 'held-back', 'passed-over'] as const;

function linkDoubts({ outOfSync, lastSuccess }: LinkState): Doubt[] {
  // Until something has come, there are no records to be stale.
  if (!outOfSync || lastSuccess === undefined) return [];
  return [{ ...outOfSync, cause: 'out-of-sync', id: 'out-of-sync', since: lastSuccess }];
}

type Needs = { store: Store; now(): Time };

/** Every reason to doubt a supplier's records, whether or not the user has accepted it. */
export function doubtsOf({ store, now }: Needs, { id, source, doubtAfter = {} }: Supplier, link: LinkState): Doubt[] {
  const standing = store.notes.get<SupplierSyncState>(id, SYNC_STATE_NOTE);
  if (!standing) return linkDoubts(link);
  const timeOf = (arrived: MessageArrival): Time => store.messages.get(arrived.id)?.receivedAt ?? arrived.at;
  const { doubts, doubtedSince, content, changedAt } = standing;
  const ofDeliveries = DELIVERY_CAUSES.flatMap((cause): Doubt[] => {
    const problem = doubts?.[cause];
    const began = doubtedSince?.[cause] ?? { id: '', at: changedAt };
    return problem ? [{ ...problem, cause, id: `${cause} ${began.id}`, since: timeOf(began) }] : [];
  });
  // Files that were opened by hand are not expected to be current, or to come in order.
  if (source.kind === 'file') return ofDeliveries.filter(({ cause }) => cause === 'lost' || cause === 'not-stored');
  const ofContent = content
    ? contentDoubts({
        history: { ...content, changed: { ...content.changed, at: timeOf(content.changed) } },
        settings: doubtAfter,
        confirmedAt:
          source.kind === 'push' && !link.outOfSync ? Date.now() : Math.max(link.lastSuccess ?? 0, changedAt),
        intervalMs: 'intervalSeconds' in source ? source.intervalSeconds * 1000 : 0,
        now: now(),
      })
    : [];
  return [...linkDoubts(link), ...ofDeliveries, ...ofContent];
}
