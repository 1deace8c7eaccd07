import { setImmediate } from 'node:timers/promises';
import type { Time } from '../../../shared/base/time.ts';
import type { Retention } from '../../../shared/model/limits.ts';
import { isDiskFull } from '../../platform/storage-faults.ts';
import type { Archive } from '../archive/archive.ts';
import { planRemoval, type RemovalPlan } from './checkpoint.ts';
import type { Database } from './database.ts';
import { dueMessages, firstCutoff } from './retention.ts';
import { allSyncStates } from './sync-state.ts';

const STEP = 200;

/**
 * The part of a clean-up that needs no free byte: it removes the files of the messages that are due, and only reads the
 * database. The checkpoints are written as soon as they fit. `finishRemoval` then brings the database into line.
 */
export async function removeDueFiles(
  database: Database,
  archive: Archive,
  retention: Retention,
  now: Time,
  isPending: (sha256: string, storedAt: Time) => boolean,
): Promise<void> {
  const due = dueMessages(database, archive, firstCutoff(database, retention, now), retention.archiveBytes);
  const seen = new Set<RemovalPlan>();
  const unsaved = new Set<RemovalPlan>();
  let removed = 0;

  async function saveCheckpoints(): Promise<void> {
    for (const plan of unsaved) {
      try {
        await plan.saveFile();
        unsaved.delete(plan);
      } catch (error) {
        if (!isDiskFull(error)) throw error;
      }
    }
  }

  for await (const { message, plan, isLastOfBody } of due) {
    const isNew = !seen.has(plan);
    seen.add(plan);
    if (isNew) unsaved.add(plan);
    // Packing a large checkpoint takes time, so it is tried whenever the number of messages removed has doubled.
    if (isNew || Number.isInteger(Math.log2(removed))) await saveCheckpoints();
    archive.markRemoval();
    archive.removeReceipt(message.id);
    const storedAt = isLastOfBody ? archive.storedAt(message.sha256) : undefined;
    if (storedAt !== undefined && !isPending(message.sha256, storedAt)) archive.removeBody(message.sha256, storedAt);
    removed++;
  }
  if (removed) archive.markRemoval();
  await saveCheckpoints();
}

/** Drops the messages whose files `removeDueFiles` removed. In a copy, that leaves the work to do in the database itself. */
export async function finishRemoval(database: Database, archive: Archive, isCopy: boolean): Promise<void> {
  if (!archive.hasRemovalMark()) return;
  const sql = `SELECT id FROM messages WHERE id > ? AND NOT pinned ORDER BY id LIMIT ${STEP}`;
  for (let rows = database.all<{ id: string }>(sql, ''); rows.length; rows = database.all(sql, rows.at(-1)?.id ?? '')) {
    for (const { id } of rows) if (!archive.hasReceipt(id)) database.run('DELETE FROM messages WHERE id = ?', id);
    await setImmediate();
  }
  if (isCopy) return;
  for (const [supplierId] of allSyncStates(database)) await planRemoval(database, archive, supplierId).save();
  archive.clearRemovalMark();
}
