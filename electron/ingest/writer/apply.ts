import { MAIN_ADDRESS } from '../../../shared/lifecycle/addresses.ts';
import { doubtsAfter, notStoredWords } from '../../../shared/lifecycle/doubts.ts';
import { CLOCK_JITTER_MS } from '../../../shared/lifecycle/own-clock.ts';
import { type Delivery, type Plan, planChanges } from '../../../shared/lifecycle/plan.ts';
import { orderDelivery, type Timing } from '../../../shared/lifecycle/supplier-clock.ts';
import type { ChangeCounts, Message, UpdateMode } from '../../../shared/model/message.ts';
import type { DeliveryFacts } from '../../../shared/publications/rule.ts';
import { DELIVERY_RULES } from '../../../shared/rules/delivery-rules.ts';
import type { CheckedMessage } from '../../checking/checked-message.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import type { Database } from '../../storage/database/database.ts';
import { isRepeatedBody } from '../../storage/database/messages.ts';
import {
  type CarriedPiece,
  type IncomingRecord,
  incomingRecords,
  knownRecords,
  liveCountAt,
  resetLaterTimes,
  type StoredChange,
  type StoredRecord,
  withoutUnchanged,
  writeAddresses,
  writeChanges,
} from '../../storage/database/states.ts';
import type { SupplierSyncState } from '../../storage/database/sync-state.ts';
import type { LastTable } from '../../storage/items/last-table.ts';

/** One checked message of a delivery. Most deliveries have only one. */
export interface DeliveryPart extends CheckedMessage {
  receipt: Receipt;
  message: Message;
  pieces: CarriedPiece[];
  schemaAsked?: LastTable['schema'];
  /** The id of the message whose table it repeats, and whose check stands for its own. */
  repeats?: string;
}

/** Up to this many, looking situations up one by one is quicker than scanning all live records. */
const FEW_SITUATIONS = 500;

function count(counts: ChangeCounts, { kind, before, after }: StoredChange): void {
  if (kind === 'passed-over') return;
  if (after.state === 'live') counts[before?.state === 'live' ? 'updated' : 'added']++;
  else counts[(before?.state ?? 'live') === 'live' ? 'ended' : 'updated']++;
}

function timingOf(
  database: Database,
  { message, receipt }: DeliveryPart,
  mode: UpdateMode,
  sync: SupplierSyncState,
): Timing {
  const { arrival, publicationTime, exchange } = message;
  return orderDelivery(sync.clock, {
    isSnapshot: mode === 'snapshot',
    publicationTime: publicationTime ?? exchange.generatedAt,
    now: receipt.clock,
    address: arrival.channel === 'pull' ? (arrival.undated ?? arrival.source) : undefined,
    isRepeat: () => isRepeatedBody(database, message),
  });
}

function planOf(
  database: Database,
  supplierId: string,
  parts: DeliveryPart[],
  delivery: Pick<Delivery<IncomingRecord>, 'mode' | 'address' | 'time' | 'predatesSnapshot' | 'now'>,
): Plan<IncomingRecord, StoredRecord> {
  const carried = parts.flatMap(({ pieces }) => pieces);
  const isSmallUpdate = delivery.mode !== 'snapshot' && carried.length <= FEW_SITUATIONS;
  const { pieces, live } = isSmallUpdate
    ? { pieces: carried, live: [] }
    : withoutUnchanged(database, supplierId, carried, delivery.address);
  return planChanges(knownRecords(database, supplierId, live), {
    ...delivery,
    records: incomingRecords(database, pieces),
    situationIds: new Set(pieces.map(({ situationId }) => situationId)),
    references: parts.flatMap(({ message }) => message.exchange.references ?? []),
  });
}

/** Sets each part's count of records that were not stored, and returns a notice with the first reason. */
function notStoredIn(parts: DeliveryPart[], lost: IncomingRecord[]): DeliveryFacts['notStored'] {
  for (const { message, strays } of parts) {
    message.notStored =
      (strays?.count ?? 0) + lost.filter(({ messageId }) => messageId === message.id).length || undefined;
  }
  const strays = parts.find((part) => part.strays)?.strays;
  if (strays) {
    return {
      at: strays.first,
      message: notStoredWords(strays.count, 'a record must stand in a situation of the publication.'),
    };
  }
  const [record] = lost;
  const message = notStoredWords(lost.length, 'another in the message has the same id and version, but other content.');
  return record && { at: record.spot, record, message };
}

/** A finding goes to the part that carries its situation, and any other to the last. */
function runDeliveryRules(
  parts: DeliveryPart[],
  last: DeliveryPart,
  facts: Omit<DeliveryFacts, 'spotOfSituation'>,
): void {
  let carried: Map<string | undefined, CarriedPiece> | undefined;
  function pieceOf(situationId: string | undefined): CarriedPiece | undefined {
    carried ??= new Map(parts.flatMap(({ pieces }) => pieces.map((piece) => [piece.situationId, piece])));
    return carried.get(situationId);
  }
  for (const rule of DELIVERY_RULES) {
    for (const notice of rule.delivery?.({ ...facts, spotOfSituation: (id) => pieceOf(id)?.spot }) ?? []) {
      const messageId = notice.record && pieceOf(notice.record.situationId)?.messageId;
      (parts.find(({ message }) => message.id === messageId) ?? last).log.notice(rule.id, notice);
    }
  }
}

/**
 * Applies a whole delivery to a supplier's records, inside the caller's transaction. It notes the outcome, the changes
 * and the findings in the parts, and returns the supplier's new sync state.
 */
export function applyDelivery(
  database: Database,
  parts: DeliveryPart[],
  mode: UpdateMode,
  sync: SupplierSyncState,
): SupplierSyncState {
  const [first, last] = [parts[0] as DeliveryPart, parts.at(-1) as DeliveryPart];
  const { supplierId, clock, arrival, id } = last.receipt;
  const { receivedAt } = last.message;
  const { publicationTime } = first.message;
  const timing = timingOf(database, first, mode, sync);
  const { isHeld: outdated, time, predatesSnapshot, reset } = timing;
  const address = sync.addresses && (arrival.address ?? MAIN_ADDRESS);
  const isSnapshot = mode === 'snapshot';
  const liveBefore =
    isSnapshot && address !== undefined ? liveCountAt(database, supplierId, address) : sync.liveRecords;
  if (reset) resetLaterTimes(database, supplierId, time, address);
  const { changes, lost, readdressed } = outdated
    ? { changes: [], lost: [], readdressed: [] }
    : planOf(database, supplierId, parts, { mode, address, time, predatesSnapshot, now: clock });
  for (const { record, addresses } of readdressed) writeAddresses(database, record, addresses);
  // History must not run backwards after a small clock step. After a larger one, the earlier times were corrected.
  const isJustBehind = receivedAt < sync.changedAt && sync.changedAt - receivedAt <= 2 * CLOCK_JITTER_MS;
  const changedAt = isJustBehind ? sync.changedAt : receivedAt;
  writeChanges(database, supplierId, changes, id, changedAt);

  const messages = new Map(parts.map(({ message }) => [message.id, message]));
  for (const message of messages.values()) message.outcome = outdated ? 'outdated' : 'applied';
  for (const change of changes) count((messages.get(change.carried?.messageId ?? id) as Message).changes, change);
  const head = { ...last.message, publicationTime };
  const now = arrival.channel === 'file' && !arrival.current ? undefined : clock;
  const notStored = notStoredIn(parts, lost);
  const { previous } = sync;
  const { spots } = last;
  runDeliveryRules(parts, last, { head, mode, outdated, reset, changes, notStored, liveBefore, previous, now, spots });

  const passedOver = changes.filter(({ kind }) => kind === 'passed-over').length;
  if (timing.clock.behind && passedOver > 0) timing.clock.behind.passedOver = true;
  const doubts = doubtsAfter(sync.doubts ?? {}, sync.clock, {
    isSnapshot,
    timing,
    notStored: notStored?.message,
  });
  if (outdated) return { ...sync, clock: timing.clock, doubts };

  const gained = changes.reduce(
    (sum, { before, after }) => sum + Number(after.state === 'live') - Number(before?.state === 'live'),
    0,
  );
  return {
    ...sync,
    clock: timing.clock,
    doubts,
    liveRecords: sync.liveRecords + gained,
    changedAt,
    snapshotIds: isSnapshot ? [...messages.keys()] : sync.snapshotIds,
    previous: head.publication ? { publicationTime, mode } : previous,
  };
}
