import { type ItemTiming, type KnownItem, outlasts } from '../../../shared/lifecycle/items.ts';
import type { ChangeCounts } from '../../../shared/model/message.ts';
import type { CarriedItem } from '../../checking/carried-items.ts';
import type { Database } from '../database/database.ts';
import { writeSpots } from './spots.ts';

interface StoredItem extends KnownItem {
  revision: number;
  pieceId: number | null;
}

type KnownRow = [key: string, revision: number, digest: string, updatedAt: number | null, piece: number | null, 0 | 1];

/** Up to this many, looking items up one by one is quicker than reading all that are current. */
const FEW_ITEMS = 2000;
const KNOWN = 'SELECT json_group_array(json_array(key, revision, digest, updated_at, piece_id, is_ended)) FROM items';

function knownItems(database: Database, sourceId: number, keys: string[] | undefined): Map<string, StoredItem> {
  const rows = keys
    ? database.json<KnownRow[]>(
        `${KNOWN} WHERE revision IN (
          SELECT (SELECT max(revision) FROM items WHERE source_id = ? AND items.key = value) FROM json_each(?))`,
        sourceId,
        JSON.stringify(keys),
      )
    : database.json<KnownRow[]>(`${KNOWN} WHERE source_id = ? AND until IS NULL`, sourceId);
  const known = new Map<string, StoredItem>();
  for (const [key, revision, digest, updatedAt, pieceId, isEnded] of rows ?? [])
    known.set(key, { revision, digest, updatedAt, pieceId, isEnded: isEnded === 1 });
  return known;
}

function contentColumns({ pieceId, ordinal, terms, content }: CarriedItem): (string | number | null)[] {
  return [pieceId ?? null, ordinal, JSON.stringify(terms), content?.brief ?? null, content?.rest ?? null];
}

function insert(
  database: Database,
  sourceId: number,
  item: CarriedItem,
  since: string,
  updatedAt: number | null,
): void {
  const { key, id, digest, messageId, spot } = item;
  database.run(
    'INSERT INTO items VALUES (NULL, ?, ?, ?, ?, NULL, 0, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
    ...[sourceId, key, id, since, digest, updatedAt, messageId, JSON.stringify(spot), ...contentColumns(item)],
  );
}

function replaceContent(database: Database, revision: number, item: CarriedItem): void {
  const sql =
    'UPDATE items SET digest = ?, piece_id = ?, ordinal = ?, terms = ?, brief = ?, rest = ? WHERE revision = ?';
  database.run(sql, item.digest, ...contentColumns(item), revision);
}

/** Writes what a delivery changes. `since` is its last message. Of two items with one key, the later counts. */
export function writeItems(
  database: Database,
  source: { id: number; side: string },
  items: CarriedItem[],
  timing: ItemTiming,
  since: string,
): ChangeCounts {
  const counts = { added: 0, updated: 0, ended: 0 };
  const isSnapshot = timing.effect === 'snapshot';
  const updatedAt = isSnapshot ? null : (timing.time ?? null);
  if (timing.reset)
    database.run('UPDATE items SET updated_at = NULL WHERE source_id = ? AND until IS NULL AND updated_at', source.id);
  const carried = new Map<string, CarriedItem>();
  for (const item of items) carried.set(item.key, item);
  const isByKey = !isSnapshot && (carried.size <= FEW_ITEMS || timing.predatesSnapshot);
  const known = knownItems(database, source.id, isByKey ? [...carried.keys()] : undefined);
  const close = (revision: number, isEnded: number): unknown =>
    database.run('UPDATE items SET until = ?, is_ended = ? WHERE revision = ?', since, isEnded, revision);

  for (const item of carried.values()) {
    const before = known.get(item.key);
    if (outlasts(before, timing)) continue;
    const live = before?.isEnded ? undefined : before;
    if (live?.digest !== item.digest) {
      if (live) close(live.revision, 0);
      insert(database, source.id, item, since, updatedAt);
      counts[live ? 'updated' : 'added']++;
      continue;
    }
    // The row keeps its piece from being cleaned up, and it is the latest piece that will come again.
    if (live.pieceId !== (item.pieceId ?? null)) replaceContent(database, live.revision, item);
    // A whole table that comes again as an update is not worth a write for each row.
    if (!isSnapshot && (isByKey || source.side === 'statuses') && live.updatedAt !== updatedAt) {
      const sql = 'UPDATE items SET updated_at = ?, message_id = ?, spot = ? WHERE revision = ?';
      database.run(sql, updatedAt, item.messageId, JSON.stringify(item.spot), live.revision);
    }
  }
  if (!isSnapshot) return counts;
  for (const [key, before] of known) {
    if (carried.has(key) || outlasts(before, timing)) continue;
    close(before.revision, 1);
    counts.ended++;
  }
  writeSpots(database, source.id, since, carried.values());
  return counts;
}

/** Gives the current rows that came with a message, or before it if it is a snapshot, what it is now read to say. */
export function rewriteItems(database: Database, sourceId: number, items: CarriedItem[], isSnapshot: boolean): void {
  const sql = `SELECT revision, message_id AS messageId, until FROM items
    WHERE source_id = ? AND key = ? ORDER BY revision DESC LIMIT 1`;
  for (const item of items) {
    const row = database.get<{ revision: number; messageId: string; until: string | null }>(sql, sourceId, item.key);
    if (!row) insert(database, sourceId, item, item.messageId, null);
    else if (!row.until && (row.messageId === item.messageId || (isSnapshot && row.messageId < item.messageId)))
      replaceContent(database, row.revision, item);
  }
}
