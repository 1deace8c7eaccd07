import type { Time } from '../../../shared/base/time.ts';
import { aboutAddress } from '../../../shared/contract/suppliers/addresses.ts';
import type { MessageArrival } from '../../../shared/lifecycle/content-history.ts';
import type { Doubt } from '../../../shared/model/doubt.ts';
import type { Source, Supplier } from '../../../shared/model/supplier.ts';
import { LAYERS, nounOf } from '../../../shared/publications/registry.ts';
import { type ContentFacts, contentDoubts } from '../../../shared/reports/health/content-doubts.ts';
import { type SupplierSyncState, SYNC_STATE_NOTE, syncStateAt } from '../../storage/database/sync-state.ts';
import type { Store } from '../../storage/store.ts';
import { type LinkState, stateAt } from '../link.ts';

const DELIVERY_CAUSES = ['lost', 'not-stored', 'held-back', 'passed-over'] as const;

function linkDoubts({ outOfSync, lastSuccess }: LinkState): Doubt[] {
  // Until something has come, there are no records to be stale.
  if (!outOfSync || lastSuccess === undefined) return [];
  return [{ ...outOfSync, cause: 'out-of-sync', id: 'out-of-sync', since: lastSuccess }];
}

type Needs = { store: Store; now(): Time };

function doubtsAt(
  { store, now }: Needs,
  {
    source,
    doubtAfter = {},
  }: Pick<Supplier, 'doubtAfter'> & { source: { kind: Source['kind']; intervalSeconds?: number } },
  standing: SupplierSyncState | undefined,
  link: LinkState,
): Doubt[] {
  if (!standing) return linkDoubts(link);
  const timeOf = (arrived: MessageArrival): Time => store.messages.get(arrived.id)?.receivedAt ?? arrived.at;
  const { changedAt, addresses, last, layers = [] } = standing;
  const lastHeard = Math.max(link.lastSuccess ?? 0, addresses ? (last?.at ?? 0) : changedAt);

  function shownBy(
    { doubts, doubtedSince, content }: Pick<SupplierSyncState, 'doubts' | 'doubtedSince' | 'content'>,
    holds?: Pick<ContentFacts, 'noun' | 'isTable'>,
  ): Doubt[] {
    const ofDeliveries = DELIVERY_CAUSES.flatMap((cause): Doubt[] => {
      const problem = doubts?.[cause];
      const began = doubtedSince?.[cause] ?? { id: '', at: changedAt };
      return problem ? [{ ...problem, cause, id: `${cause} ${began.id}`, since: timeOf(began) }] : [];
    });
    // Files that were opened by hand are not expected to be current, or to come in order.
    if (source.kind === 'file') return ofDeliveries.filter(({ cause }) => cause === 'lost' || cause === 'not-stored');
    if (!content) return ofDeliveries;
    const ofContent = contentDoubts({
      ...holds,
      history: { ...content, changed: { ...content.changed, at: timeOf(content.changed) } },
      settings: doubtAfter,
      confirmedAt: source.kind === 'push' && !link.outOfSync ? Date.now() : lastHeard,
      intervalMs: (source.intervalSeconds ?? 0) * 1000,
      now: now(),
    });
    return [...ofDeliveries, ...ofContent];
  }

  const ofLayers = layers.flatMap((history) => {
    const { layer, side, publication } = history;
    const title = LAYERS.find(({ name }) => name === layer)?.title ?? layer;
    const isTable = side === 'descriptions';
    return shownBy(history, { noun: nounOf(layer), isTable }).map((doubt) => ({
      ...doubt,
      layer,
      id: `${doubt.id} ${layer} ${side} ${publication}`,
      message: `${title}${isTable ? ' (table)' : ''}: ${doubt.message}`,
    }));
  });
  return [...linkDoubts(link), ...shownBy(standing), ...ofLayers];
}

/** Every reason to doubt what a supplier's addresses gave, whether or not the user has accepted it. */
export function doubtsOf(needs: Needs, supplier: Supplier, link: LinkState): Doubt[] {
  const stored = needs.store.notes.get<SupplierSyncState>(supplier.id, SYNC_STATE_NOTE);
  return [undefined, ...(supplier.addresses ?? [])].flatMap((further) => {
    const address = further?.name;
    const settings = further ? { ...supplier, source: { ...further, kind: 'http' as const } } : supplier;
    return doubtsAt(needs, settings, stored && syncStateAt(stored, address), stateAt(link, address)).map((doubt) => ({
      ...doubt,
      ...(address && { address, id: `${doubt.id} ${address}` }),
      message: aboutAddress(supplier, address, doubt.message),
    }));
  });
}
