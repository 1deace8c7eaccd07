import { MINUTE, type Time } from '../../../shared/base/time.ts';
import { MAIN_ADDRESS } from '../../../shared/lifecycle/addresses.ts';
import { type ContentHistory, historyAfter } from '../../../shared/lifecycle/content-history.ts';
import { sinceWhen } from '../../../shared/lifecycle/doubts.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Database } from '../../storage/database/database.ts';
import { readMessage } from '../../storage/database/messages.ts';
import { liveCountAt } from '../../storage/database/states.ts';
import type { SupplierSyncState } from '../../storage/database/sync-state.ts';
import type { DeliveryPart } from './apply.ts';

/** Tables change only a few times a year, so being old or unchanged is no sign of a fault. */
const TABLE = /Table|PredefinedLocations/;

/** With a longer gap between two successful polls, the content may have changed unseen. */
const MAX_POLL_GAP_MS = 20 * MINUTE;

/** Until when the content was last seen unchanged, before this delivery. */
function lastConfirmed(
  database: Database,
  { message, receipt }: DeliveryPart,
  { lastId = '', last, lastPid }: SupplierSyncState,
): Time {
  const { supplierId, arrival, receivedAt, transferMs } = message;
  const previous = readMessage(database, last?.id ?? lastId)?.receivedAt ?? 0;
  const sql = `SELECT at FROM attempts WHERE supplier_id = ? AND at < ?
    AND attempt ->> 'ok' AND attempt ->> 'address' IS ? ORDER BY at DESC LIMIT 1`;
  const startedAt = arrival.startedAt ?? receivedAt - transferMs;
  const polledAt =
    arrival.channel === 'pull' ? database.value<Time>(sql, supplierId, startedAt, arrival.address ?? null) : undefined;
  // A rebuild has no exchange log. A process that got both messages was most likely listening in between.
  if (polledAt === undefined) return receipt.pid === lastPid ? receivedAt : previous;
  return startedAt - polledAt <= MAX_POLL_GAP_MS ? receivedAt : Math.max(previous, polledAt);
}

/** For how long the content had been seen unchanged when this delivery changed it. */
export function pauseBefore(
  database: Database,
  part: DeliveryPart,
  sync: SupplierSyncState,
  content: ContentHistory | undefined,
): number {
  const changedAt = content && (readMessage(database, content.changed.id)?.receivedAt ?? content.changed.at);
  return changedAt ? lastConfirmed(database, part, sync) - changedAt : 0;
}

function absentFrom(database: Database, { supplierId, id }: Message): number {
  const sql = `SELECT count(*) FROM states
    WHERE supplier_id = ? AND until IS NULL AND message_id = ? AND end_reason = 'absent'`;
  return database.value<number>(sql, supplierId, id) ?? 0;
}

function contentAfter(
  database: Database,
  parts: DeliveryPart[],
  before: SupplierSyncState,
  after: SupplierSyncState,
): Pick<SupplierSyncState, 'content' | 'otherDigest'> {
  const [first, last] = [parts[0] as DeliveryPart, parts.at(-1) as DeliveryPart];
  const { message } = last;
  const { id, receivedAt: at, outcome, publication, sha256 } = message;
  const { content } = before;
  const isOther = outcome === 'no-situations' && publication !== null && !TABLE.test(publication);
  // For a supplier of situations, another publication type does not show that the situations are current.
  if (isOther ? before.previous || after.layers : outcome !== 'applied') return {};
  const hasChanged = isOther
    ? sha256 !== before.otherDigest
    : parts.some(({ message: { changes } }) => changes.added + changes.updated + changes.ended > 0);
  const hasShrunk = message.mode === 'snapshot' && after.liveRecords < before.liveRecords;
  const { supplierId, arrival } = message;
  const live = after.addresses ? liveCountAt(database, supplierId, arrival.address ?? MAIN_ADDRESS) : after.liveRecords;
  return {
    otherDigest: isOther ? sha256 : undefined,
    content: historyAfter(content, {
      id,
      at,
      hasChanged,
      pauseMs: hasChanged ? pauseBefore(database, last, before, content) : 0,
      publicationTime: first.message.publicationTime,
      now: last.receipt.clock,
      liveBefore: live + before.liveRecords - after.liveRecords,
      live,
      absent: hasShrunk ? absentFrom(database, message) : 0,
    }),
  };
}

/** Updates the content history and the start of each doubt. Call it once the changes are written. */
export function withContentHistory(
  database: Database,
  parts: DeliveryPart[],
  before: SupplierSyncState,
  after: SupplierSyncState,
): SupplierSyncState {
  const { message, receipt } = parts.at(-1) as DeliveryPart;
  const last = { id: message.id, at: message.receivedAt };
  const doubtedSince = sinceWhen(after.doubts, before.doubtedSince, last);
  return { ...after, ...contentAfter(database, parts, before, after), doubtedSince, last, lastPid: receipt.pid };
}
