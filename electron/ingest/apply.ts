import { type Delivery, planChanges } from '../../shared/lifecycle/plan.ts';
import type { ChangeCounts, Message, UpdateMode } from '../../shared/model/message.ts';
import { RULES } from '../../shared/rules/registry.ts';
import type { DeliveryFacts } from '../../shared/rules/rule.ts';
import type { Receipt } from '../archive/receipt.ts';
import type { Database } from '../store/database.ts';
import type { Standing } from '../store/standing.ts';
import {
  type CarriedPiece,
  difference,
  type IncomingRecord,
  incomingRecords,
  knownRecords,
  type StoredChange,
  writeChanges,
} from '../store/states.ts';
import type { Assessed } from './assessed.ts';

/** One message of a delivery, read and judged. Most deliveries have one. */
export interface Part extends Assessed {
  receipt: Receipt;
  message: Message;
  pieces: CarriedPiece[];
}

/** A supplier's clock may run a little ahead of ours without its times being in the future. */
const CLOCK_TOLERANCE_MS = 60_000;

/** Looking these up one by one is quicker than going over all that is live. */
const FEW_SITUATIONS = 500;

function count(counts: ChangeCounts, { kind, before, after }: StoredChange): void {
  if (kind === 'older') return;
  if (after.state === 'live') counts[before?.state === 'live' ? 'updated' : 'added']++;
  else counts[(before?.state ?? 'live') === 'live' ? 'ended' : 'updated']++;
}

function changesOf(
  database: Database,
  supplierId: string,
  parts: Part[],
  delivery: Pick<Delivery<IncomingRecord>, 'mode' | 'time' | 'predatesSnapshot'>,
): StoredChange[] {
  const carried = parts.flatMap(({ pieces }) => pieces);
  const isSmallUpdate = delivery.mode !== 'snapshot' && carried.length <= FEW_SITUATIONS;
  const { pieces, live } = isSmallUpdate ? { pieces: carried, live: [] } : difference(database, supplierId, carried);
  return planChanges(knownRecords(database, supplierId, live), {
    ...delivery,
    records: incomingRecords(database, pieces),
    situationIds: new Set(pieces.map(({ situationId }) => situationId)),
    references: parts.flatMap(({ message }) => message.exchange.references ?? []),
  });
}

/** A finding goes to the part that carries its situation, and any other to the last. */
function runDeliveryRules(parts: Part[], last: Part, facts: Omit<DeliveryFacts, 'spotOfSituation'>): void {
  let carried: Map<string | undefined, CarriedPiece> | undefined;
  function pieceOf(situationId: string | undefined): CarriedPiece | undefined {
    carried ??= new Map(parts.flatMap(({ pieces }) => pieces.map((piece) => [piece.situationId, piece])));
    return carried.get(situationId);
  }
  for (const rule of RULES) {
    for (const notice of rule.delivery?.({ ...facts, spotOfSituation: (id) => pieceOf(id)?.spot }) ?? []) {
      const messageId = notice.record && pieceOf(notice.record.situationId)?.messageId;
      (parts.find(({ message }) => message.id === messageId) ?? last).log.notice(rule.id, notice);
    }
  }
}

/**
 * Applies a whole delivery to a supplier's records, inside the caller's transaction. It notes the outcome, the changes
 * and the findings in the parts, and returns the supplier's new standing.
 */
export function applyDelivery(database: Database, parts: Part[], mode: UpdateMode, standing: Standing): Standing {
  const last = parts.at(-1) as Part;
  const { supplierId, clock, receivedAt, arrival, id } = last.receipt;
  const { publicationTime } = (parts[0] as Part).message;
  const isCredible = publicationTime !== null && publicationTime <= clock + CLOCK_TOLERANCE_MS;
  const isSnapshot = mode === 'snapshot';
  const predatesSnapshot = publicationTime !== null && publicationTime < (standing.snapshotTime ?? publicationTime);
  const outdated = isSnapshot && predatesSnapshot;
  const time = isCredible ? publicationTime : clock;
  const changes = outdated ? [] : changesOf(database, supplierId, parts, { mode, time, predatesSnapshot });
  const changedAt = Math.max(receivedAt, standing.changedAt);
  writeChanges(database, supplierId, changes, id, changedAt);

  const messages = new Map(parts.map(({ message }) => [message.id, message]));
  for (const message of messages.values()) message.outcome = outdated ? 'outdated' : 'applied';
  for (const change of changes) count((messages.get(change.carried?.messageId ?? id) as Message).changes, change);
  const head = { ...last.message, publicationTime };
  const now = arrival.channel === 'file' && !arrival.current ? undefined : clock;
  const { liveRecords: liveBefore, previous } = standing;
  runDeliveryRules(parts, last, { head, mode, outdated, changes, liveBefore, previous, now, spots: last.spots });
  if (outdated) return standing;

  const gained = changes.reduce(
    (sum, { before, after }) => sum + Number(after.state === 'live') - Number(before?.state === 'live'),
    0,
  );
  return {
    ...standing,
    liveRecords: liveBefore + gained,
    changedAt,
    snapshotTime: isSnapshot && isCredible ? publicationTime : standing.snapshotTime,
    snapshotIds: isSnapshot ? [...messages.keys()] : standing.snapshotIds,
    previous: head.publication ? { publicationTime, mode } : previous,
  };
}
