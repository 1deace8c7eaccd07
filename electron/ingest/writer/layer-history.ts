import { hash } from 'node:crypto';
import { counted } from '../../../shared/base/wording.ts';
import { historyAfter } from '../../../shared/lifecycle/content-history.ts';
import { doubtsAfter, sinceWhen } from '../../../shared/lifecycle/doubts.ts';
import { EMPTY_TABLE, type LayerHistory } from '../../../shared/lifecycle/layer-history.ts';
import { nounOf } from '../../../shared/publications/registry.ts';
import type { DeliveryFacts } from '../../../shared/publications/rule.ts';
import { DELIVERY_RULES } from '../../../shared/rules/delivery-rules.ts';
import type { CarriedItem } from '../../checking/carried-items.ts';
import type { Database } from '../../storage/database/database.ts';
import type { SupplierSyncState } from '../../storage/database/sync-state.ts';
import type { DeliveryPart } from './apply.ts';
import type { AppliedLayer } from './apply-items.ts';
import { pauseBefore } from './content-history.ts';

type Counts = NonNullable<DeliveryFacts['items']>;

const isOf = (history: LayerHistory, { name }: AppliedLayer): boolean =>
  history.layer === name.layer && history.side === name.side && history.publication === name.publication;

/** Of two rows with one key only the later is kept. For statuses that is meant: the later is the newer. */
function notStoredOf({ name, items }: AppliedLayer): DeliveryFacts['notStored'] {
  if (name.side !== 'descriptions') return undefined;
  const seen = new Map<string, CarriedItem>();
  const lost: CarriedItem[] = [];
  for (const item of items) {
    const earlier = seen.get(item.key);
    if (earlier && earlier.digest !== item.digest) lost.push(earlier);
    seen.set(item.key, item);
  }
  const message = `${counted(lost.length, nounOf(name.layer))} could not be stored: a later one in the table has the same id, but other content.`;
  return lost[0] && { at: lost[0].spot, message };
}

function countsOf(database: Database, applied: AppliedLayer, before: LayerHistory): Counts & { digest?: string } {
  const { name, sourceId, delivery } = applied;
  const { effect, items, changes = { added: 0, updated: 0, ended: 0 } } = delivery;
  const about = { noun: nounOf(name.layer), isTable: name.side === 'descriptions' };
  if (name.side === 'samples' && effect !== 'none') {
    const digest = hash('sha1', applied.items.map(({ sample }) => sample?.[2]).join());
    const live = effect === 'snapshot' ? items : before.live;
    return { ...about, digest, hasChanged: digest !== before.digest, before: before.live, live };
  }
  const { added, updated, ended } = changes;
  const sql = 'SELECT count(*) FROM items WHERE source_id = ? AND until IS NULL';
  const live = effect === 'snapshot' ? (database.value<number>(sql, sourceId) ?? 0) : before.live + added;
  return { ...about, hasChanged: added + updated + ended > 0, before: live - added + ended, live };
}

/** A message's table and its statuses share one publication time, and a fault of that is one finding. */
function runRules({ log }: DeliveryPart, facts: DeliveryFacts, said: Set<string>): void {
  for (const rule of DELIVERY_RULES) {
    for (const notice of rule.delivery?.(facts) ?? []) {
      const key = notice.at === facts.spots.publicationTime ? rule.id : `${rule.id} ${notice.message}`;
      if (!said.has(key)) log.notice(rule.id, notice);
      said.add(key);
    }
  }
}

/** Runs the delivery rules for what a delivery gave to the layers, and notes what it gives reason to doubt. */
export function withLayerHistories(
  database: Database,
  parts: DeliveryPart[],
  appliedLayers: AppliedLayer[],
  sync: SupplierSyncState,
): SupplierSyncState {
  if (appliedLayers.length === 0) return sync;
  const [first, last] = [parts[0] as DeliveryPart, parts.at(-1) as DeliveryPart];
  const { id, receivedAt: at, arrival } = last.message;
  const { publicationTime } = first.message;
  const { clock } = last.receipt;
  const said = new Set(last.log.ruleCounts.map(({ rule }) => rule));

  function after(applied: AppliedLayer): LayerHistory {
    const { name, timing, clockBefore } = applied;
    const { layer, side, publication } = name;
    const known = sync.layers?.find((history) => isOf(history, applied));
    const before = known ?? { layer, side, publication, live: 0, doubts: {}, doubtedSince: {} };
    const { digest, ...items } = countsOf(database, applied, before);
    const isHeld = timing.effect === 'none';
    const isEmptyTable = isHeld && !timing.predatesSnapshot;
    const mode = timing.effect === 'update' ? 'record' : 'snapshot';
    const notStored = isHeld ? undefined : notStoredOf(applied);
    const facts: DeliveryFacts = {
      head: { ...last.message, publicationTime },
      mode,
      outdated: isHeld && !isEmptyTable,
      reset: timing.reset,
      changes: [],
      items: isEmptyTable ? { ...items, live: 0, isKept: true } : items,
      notStored,
      liveBefore: 0,
      previous: before.previous,
      now: arrival.channel === 'file' && !arrival.current ? undefined : clock,
      spots: last.spots,
      spotOfSituation: () => undefined,
    };
    runRules(last, facts, said);
    const doubts = isEmptyTable
      ? { ...before.doubts, 'held-back': EMPTY_TABLE }
      : doubtsAfter(before.doubts, clockBefore, {
          isSnapshot: mode === 'snapshot',
          timing: { ...timing, isHeld, clock: timing.state.clock },
          notStored: notStored?.message,
        });
    const doubted = { ...before, doubts, doubtedSince: sinceWhen(doubts, before.doubtedSince, { id, at }) };
    if (isHeld) return doubted;
    const { hasChanged, live } = items;
    const content = historyAfter(before.content, {
      id,
      at,
      hasChanged,
      pauseMs: hasChanged ? pauseBefore(database, last, sync, before.content) : 0,
      publicationTime,
      now: clock,
      liveBefore: items.before,
      live,
      absent: Math.max(0, items.before - live),
    });
    return { ...doubted, live, digest, content, previous: { publicationTime, mode } };
  }

  const others = sync.layers?.filter((history) => !appliedLayers.some((applied) => isOf(history, applied))) ?? [];
  const layers = [...others, ...appliedLayers.map(after)];
  // Where the address gives situations too, only a snapshot of those makes up for a message that was lost.
  if (sync.previous) return { ...sync, layers };
  const isWhole = appliedLayers.some(({ timing }) => timing.effect === 'snapshot');
  return { ...sync, layers, content: undefined, otherDigest: undefined, doubts: isWhole ? {} : sync.doubts };
}
