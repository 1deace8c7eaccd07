import type { Time } from '../../../shared/base/time.ts';
import { historyAfter } from '../../../shared/lifecycle/content-history.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Database } from '../../storage/database/database.ts';
import { readMessage } from '../../storage/database/messages.ts';
import type { Standing } from '../../storage/database/standing.ts';
import type { Part } from './apply.ts';

/** Tables change a few times a year, so their age and their stillness say nothing. */
const TABLE = /Table|PredefinedLocations/;

/** A longer time between two polls that worked is a break, in which the content may have changed unseen. */
const UNBROKEN_MS = 20 * 60_000;

/** Until when the content was last seen unchanged, before this delivery. */
function lastConfirmed(database: Database, { message, receipt }: Part, { lastId = '', lastPid }: Standing): Time {
  const { supplierId, arrival, receivedAt, transferMs } = message;
  const previous = readMessage(database, lastId)?.receivedAt ?? 0;
  const sql = "SELECT at FROM attempts WHERE supplier_id = ? AND at < ? AND attempt ->> 'ok' ORDER BY at DESC LIMIT 1";
  const startedAt = arrival.startedAt ?? receivedAt - transferMs;
  const polledAt = arrival.channel === 'pull' ? database.value<Time>(sql, supplierId, startedAt) : undefined;
  // A rebuild has no exchange log. A process that got both messages was most likely listening in between.
  if (polledAt === undefined) return receipt.pid === lastPid ? receivedAt : previous;
  return startedAt - polledAt <= UNBROKEN_MS ? receivedAt : Math.max(previous, polledAt);
}

function absentFrom(database: Database, { supplierId, id }: Message): number {
  const sql = `SELECT count(*) FROM states
    WHERE supplier_id = ? AND until IS NULL AND message_id = ? AND end_reason = 'absent'`;
  return database.value<number>(sql, supplierId, id) ?? 0;
}

function contentAfter(
  database: Database,
  parts: Part[],
  before: Standing,
  after: Standing,
): Pick<Standing, 'content' | 'otherDigest'> {
  const [first, last] = [parts[0] as Part, parts.at(-1) as Part];
  const { message } = last;
  const { id, receivedAt: at, outcome, publication, sha256 } = message;
  const { content } = before;
  const isOther = outcome === 'no-situations' && publication !== null && !TABLE.test(publication);
  // Among situations, another publication type vouches for nothing.
  if (isOther ? before.previous : outcome !== 'applied') return {};
  const hasChanged = isOther
    ? sha256 !== before.otherDigest
    : parts.some(({ message: { changes } }) => changes.added + changes.updated + changes.ended > 0);
  const changedAt =
    content && hasChanged && (readMessage(database, content.changed.id)?.receivedAt ?? content.changed.at);
  const hasShrunk = message.mode === 'snapshot' && after.liveRecords < before.liveRecords;
  return {
    otherDigest: isOther ? sha256 : undefined,
    content: historyAfter(content, {
      id,
      at,
      hasChanged,
      pauseMs: changedAt ? lastConfirmed(database, last, before) - changedAt : 0,
      publicationTime: first.message.publicationTime,
      now: last.receipt.clock,
      liveBefore: before.liveRecords,
      live: after.liveRecords,
      absent: hasShrunk ? absentFrom(database, message) : 0,
    }),
  };
}

/** Adds to a supplier's standing what a delivery shows of its health. Call it once the changes are written. */
export function watchContent(database: Database, parts: Part[], before: Standing, after: Standing): Standing {
  const { message, receipt } = parts.at(-1) as Part;
  const doubtedSince: Standing['doubtedSince'] = {};
  for (const cause of Object.keys(after.doubts ?? {}) as (keyof DeliveryDoubts)[]) {
    if (!after.doubts?.[cause]) continue;
    doubtedSince[cause] = before.doubtedSince?.[cause] ?? { id: message.id, at: message.receivedAt };
  }
  return { ...after, ...contentAfter(database, parts, before, after), doubtedSince, lastPid: receipt.pid };
}
