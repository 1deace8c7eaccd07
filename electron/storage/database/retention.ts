import { setImmediate } from 'node:timers/promises';
import { DAY, HOUR, type Time } from '../../../shared/base/time.ts';
import type { Retention } from '../../../shared/model/limits.ts';
import { isDiskFull } from '../../platform/storage-faults.ts';
import type { Archive } from '../archive/archive.ts';
import { excessByShare, RECEIPT_BYTES, SHARE } from '../items/archive-shares.ts';
import { IS_PAST, oldestItemQuarter, removeItemDeliveries } from '../items/clean-up.ts';
import { cleanUpSamples, forgetSupplierSamples, sampleBytes } from '../samples/clean-up.ts';
import { planRemoval, type RemovalPlan } from './checkpoint.ts';
import type { Database } from './database.ts';
import { NO_SUPPLIER, NOT_KEPT, readNote, writeNote } from './notes.ts';

interface MessageRow {
  id: string;
  supplierId: string;
  receivedAt: Time;
  sha256: string;
  storedSize: number;
  share: string;
}

/** A piece this young may belong to a delivery that is still being read. */
const STAGING_MS = HOUR;
/** Rows per transaction: few, so that deliveries can be applied in between. */
const STEP = 500;
/** Of the database's size limit, what the history of items may keep when the limit is reached. */
const ITEM_HISTORY_SHARE = 1 / 4;
const MESSAGES = `SELECT id, supplier_id AS supplierId, received_at AS receivedAt, sha256, stored_size AS storedSize,
  ${SHARE} AS share FROM messages`;

const hasBody = (database: Database, sha256: string): boolean =>
  Boolean(database.get('SELECT 1 FROM messages WHERE sha256 = ? LIMIT 1', sha256));

/** A crash may have left this message's receipt behind, and it must not be taken for one that is yet to be applied. */
export const lastRemoved = (database: Database): string | undefined => readNote(database, NO_SUPPLIER, 'last-removed');

function removeMessage(database: Database, archive: Archive, { id, sha256, receivedAt }: MessageRow): void {
  database.transaction(() => {
    database.run('DELETE FROM messages WHERE id = ?', id);
    writeNote(database, NO_SUPPLIER, 'last-removed', id);
  });
  archive.removeReceipt(id);
  if (!hasBody(database, sha256)) archive.removeBody(sha256, receivedAt);
}

/** Repeats a step until it says that it was the last. Where the disk has no room for one, the steps get smaller. */
async function inSteps(database: Database, step: (size: number) => boolean): Promise<void> {
  for (let size = STEP; ; await setImmediate()) {
    try {
      if (step(size)) return;
    } catch (error) {
      if (!isDiskFull(error) || size === 1) throw error;
      size = Math.ceil(size / 4);
      database.exec('PRAGMA wal_checkpoint(PASSIVE)');
    }
  }
}

async function removeRows(
  database: Database,
  table: string,
  condition: string,
  ...values: (string | number)[]
): Promise<number> {
  const sql = `DELETE FROM ${table} WHERE rowid IN (
    SELECT rowid FROM ${table} WHERE rowid > ? AND ${condition} ORDER BY rowid LIMIT ?) RETURNING rowid AS id`;
  let removed = 0;
  let after = 0;
  await inSteps(database, (size) => {
    const ids = database.all<{ id: number }>(sql, after, ...values, size).map(({ id }) => id);
    removed += ids.length;
    after = Math.max(after, ...ids);
    return !ids.length;
  });
  return removed;
}

/** The messages that are past a limit and may go, oldest first. The caller need not remove their rows. */
export async function* dueMessages(
  database: Database,
  archive: Archive,
  cutoff: Time,
  maxBytes: number,
): AsyncGenerator<{ message: MessageRow; plan: RemovalPlan; isLastOfBody: boolean }> {
  const usesLeft = new Map<string, number>();
  const excess = excessByShare(database, maxBytes);
  const plans = new Map<string, RemovalPlan>();
  for (let after = ''; ; await setImmediate()) {
    const messages = database.all<MessageRow>(
      `${MESSAGES} WHERE id > ? AND NOT pinned AND ${NOT_KEPT} ORDER BY id LIMIT ${STEP}`,
      after,
    );
    if (!messages.length) return;
    for (const message of messages) {
      after = message.id;
      const over = excess.get(message.share) ?? 0;
      if (over <= 0 && message.receivedAt >= cutoff) {
        if (excess.values().some((bytes) => bytes > 0)) continue;
        return;
      }
      const plan = plans.get(message.supplierId) ?? planRemoval(database, archive, message.supplierId);
      plans.set(message.supplierId, plan);
      if (plan.mayRemove(message.id)) {
        const { sha256, storedSize } = message;
        const uses =
          usesLeft.get(sha256) ?? database.value<number>('SELECT count(*) FROM messages WHERE sha256 = ?', sha256) ?? 0;
        const isLastOfBody = uses <= 1;
        if (isLastOfBody) usesLeft.delete(sha256);
        else usesLeft.set(sha256, uses - 1);
        yield { message, plan, isLastOfBody };
        excess.set(message.share, over - RECEIPT_BYTES - (isLastOfBody ? storedSize : 0));
      }
    }
  }
}

async function trimMessages(database: Database, archive: Archive, cutoff: Time, maxBytes: number): Promise<void> {
  for await (const { message, plan } of dueMessages(database, archive, cutoff, maxBytes)) {
    await plan.save();
    removeMessage(database, archive, message);
  }
}

/** Live records stay, with their XML. True where an ended record went, which the window may be showing. */
async function trimHistory(database: Database, cutoff: Time, now: Time): Promise<boolean> {
  await removeRows(database, 'states', `until <= ? AND ${NOT_KEPT}`, cutoff);
  const removed = await removeRows(
    database,
    'states',
    `until IS NULL AND state <> 'live' AND since <= ? AND ${NOT_KEPT}`,
    cutoff,
  );
  await removeRows(database, 'items', IS_PAST, cutoff);
  removeItemDeliveries(database, cutoff);
  const isUnused = `NOT EXISTS (SELECT 1 FROM states WHERE piece_id = pieces.id)
    AND NOT EXISTS (SELECT 1 FROM items WHERE piece_id = pieces.id)
    AND (SELECT created_at FROM blocks WHERE blocks.id = block_id) <= ?`;
  await removeRows(database, 'pieces', isUnused, Math.max(cutoff, now - STAGING_MS));
  await removeRows(database, 'blocks', 'NOT EXISTS (SELECT 1 FROM pieces WHERE block_id = blocks.id)');
  return removed > 0;
}

/** Without measurements, which keep to a share of their own. */
const usedBytes = (database: Database): number =>
  (database.value<number>(
    'SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size',
  ) ?? 0) - sampleBytes(database);

/** The moment by which the oldest quarter of the history, or of the messages, after `from` was over. */
function oldestQuarter(database: Database, from: Time): Time | undefined {
  const quarterOf = (table: string, column: string): string =>
    `SELECT (SELECT ${column} FROM ${table} WHERE ${column} > ?1 ORDER BY 1
      LIMIT 1 OFFSET (SELECT count(*) / 4 FROM ${table} WHERE ${column} > ?1)) AS moment`;
  const moments = `${quarterOf('states', 'until')} UNION ${quarterOf('messages', 'received_at')}`;
  return database.value(`SELECT min(moment) FROM (${moments})`, from);
}

/** Spares the last day's messages: where live records alone exceed the size limit, removing them would not help. */
const messageCutoff = (historyUntil: Time, now: Time): Time => Math.min(historyUntil + 1, now - DAY);

/** The time before which a clean-up is sure to remove the messages, by their age or for the database's size. */
export function firstCutoff(database: Database, { days, databaseBytes }: Retention, now: Time): Time {
  const cutoff = now - days * DAY;
  const until = usedBytes(database) > databaseBytes ? oldestQuarter(database, cutoff) : undefined;
  return until === undefined ? cutoff : Math.max(cutoff, messageCutoff(until, now));
}

/** True where records were removed. `pending` holds the bodies of deliveries that wait to be applied. */
export async function cleanUp(
  database: Database,
  archive: Archive,
  retention: Retention,
  now: Time,
  pending: string[],
): Promise<boolean> {
  const cutoff = now - retention.days * DAY;
  await trimMessages(database, archive, cutoff, retention.archiveBytes);
  await removeRows(database, 'attempts', 'at < ?', now - retention.logDays * DAY);
  let removedRecords = await trimHistory(database, cutoff, now);
  while (usedBytes(database) > retention.databaseBytes) {
    const until = oldestItemQuarter(database, retention.databaseBytes * ITEM_HISTORY_SHARE);
    if (until === undefined || !(await removeRows(database, 'items', IS_PAST, until))) break;
  }
  for (let until: Time | undefined = cutoff; usedBytes(database) > retention.databaseBytes; ) {
    until = oldestQuarter(database, until);
    if (until === undefined) break;
    const messagesUntil = messageCutoff(until, now);
    await trimMessages(database, archive, messagesUntil, retention.archiveBytes);
    await removeRows(database, 'attempts', 'at < ?', messagesUntil);
    removedRecords = (await trimHistory(database, until, now)) || removedRecords;
  }
  await archive.removeLeftovers((sha256) => pending.includes(sha256) || hasBody(database, sha256));
  await cleanUpSamples(database, retention, now);
  const freePages = (): number => database.value('PRAGMA freelist_count') ?? 0;
  await inSteps(database, (size) => {
    const before = freePages();
    database.exec(`PRAGMA incremental_vacuum(${size})`);
    return freePages() >= before;
  });
  return removedRecords;
}

export async function forgetSupplier(database: Database, archive: Archive, supplierId: string): Promise<void> {
  archive.checkpoints.remove(supplierId);
  const sql = `${MESSAGES} WHERE supplier_id = ? ORDER BY id LIMIT ${STEP}`;
  for (let rows = database.all<MessageRow>(sql, supplierId); rows.length; rows = database.all(sql, supplierId)) {
    for (const message of rows) removeMessage(database, archive, message);
    await setImmediate();
  }
  database.transaction(() => {
    forgetSupplierSamples(database, supplierId);
    for (const table of ['states', 'item_sources', 'blocks', 'predefined_locations', 'attempts', 'notes']) {
      database.run(`DELETE FROM ${table} WHERE supplier_id = ?`, supplierId);
    }
  });
}
