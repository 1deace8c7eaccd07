import { MINUTE } from '../../shared/base/time.ts';
import { tryOr } from '../../shared/base/try-or.ts';
import type { Archive } from '../storage/archive/archive.ts';
import type { Receipt } from '../storage/archive/receipt.ts';
import type { Database } from '../storage/database/database.ts';
import { lastRemoved } from '../storage/database/retention.ts';

/** Process ids are reused, so after this long a running process with the receipt's id counts as another one. */
const CLAIM_MS = 15 * MINUTE;

/** Whether the process that received it may still be working on it. */
export function isClaimed({ pid, receivedAt }: Receipt): boolean {
  if (pid === process.pid || Math.abs(Date.now() - receivedAt) > CLAIM_MS) return false;
  return tryOr(() => process.kill(pid, 0), false);
}

/** The deliveries that are archived but not in the database, oldest first: after a crash, or all after a rebuild. */
export async function* backlog(archive: Archive, database: Database): AsyncGenerator<Receipt> {
  const sql = "SELECT json_group_array(id) FROM messages WHERE id > ?1 AND id < ?1 || 'Z'";
  for await (const { day, ids } of archive.idsByDay()) {
    const stored = new Set(database.json<string[]>(sql, day));
    for (const id of ids) {
      if (stored.has(id)) continue;
      if (id === lastRemoved(database)) {
        // In a read-only folder the receipt cannot be removed, and is skipped each time.
        tryOr(() => archive.removeReceipt(id), undefined);
        continue;
      }
      const receipt = archive.receipt(id);
      if (receipt) yield receipt;
    }
  }
}
