import type { Time } from '../../../shared/base/time.ts';
import type { Database } from '../database/database.ts';
import { NOT_KEPT } from '../database/notes.ts';
import { sampledEntries, sourcesAt } from './read.ts';
import { readSources, type Source } from './sources.ts';

/** What a row and its index entries take beside its content. */
const ROW_BYTES = 400;

const OF_UNKEPT = `source_id IN (SELECT id FROM item_sources WHERE ${NOT_KEPT})`;

/** The updates that brought a source's current rows, beside its latest snapshot. */
export function updatesNeededBy(database: Database, { id, state }: Source): string[] {
  const sql = `SELECT json_group_array(DISTINCT message_id) FROM items
    WHERE source_id = ? AND until IS NULL AND (message_id > ? OR updated_at > ?)`;
  return database.json(sql, id, state.snapshotIds.at(-1) ?? '', state.clock.snapshotTime ?? 0) ?? [];
}

/** The messages from which a rebuild gets a supplier's current items. */
export function itemCarriers(database: Database, supplierId: string): string[] {
  const sources = readSources(database, { supplierId });
  const updated = sources.filter(({ side, state }) => side === 'samples' && !state.clock.snapshotsInRow);
  const samples = [...new Set(updated.map(({ layer }) => layer))].flatMap((layer) => {
    const scope = { supplierId, layer, depth: 'whole' } as const;
    return [...sampledEntries(database, sourcesAt(database, scope), scope)]
      .flat()
      .map(({ origin }) => origin.messageId);
  });
  return [...sources.flatMap((one) => [...one.state.snapshotIds, ...updatesNeededBy(database, one)]), ...samples];
}

/** A condition on `items`: those replaced or ended by the time of receipt that is its one parameter. */
export const IS_PAST = `${OF_UNKEPT} AND until <= (SELECT message_id FROM item_deliveries
  WHERE source_id = items.source_id AND message_id >= items.until AND received_at <= ? LIMIT 1)`;

/** Those stay that date a row, that say which share of the archive a message is in, or that give the state at `cutoff`. */
export function removeItemDeliveries(database: Database, cutoff: Time): void {
  database.run(
    `DELETE FROM item_deliveries WHERE received_at <= ?1
      AND NOT EXISTS (SELECT 1 FROM messages WHERE id = message_id)
      AND message_id NOT IN (SELECT max(message_id) FROM item_deliveries WHERE received_at <= ?1 GROUP BY source_id, effect)
      AND message_id NOT IN (SELECT since FROM items)`,
    cutoff,
  );
}

/** The time of receipt by which the oldest quarter of the items' history was over, while it takes more than this. */
export function oldestItemQuarter(database: Database, maxBytes: number): Time | undefined {
  const { rows, bytes } = database.get(
    `SELECT count(*) AS rows, total(octet_length(brief)) + total(octet_length(rest)) AS bytes FROM items
    WHERE until NOT NULL AND ${OF_UNKEPT}`,
  ) as { rows: number; bytes: number };
  if (bytes + rows * ROW_BYTES <= maxBytes) return undefined;
  return database.value(
    `SELECT received_at FROM item_deliveries
    WHERE message_id = (SELECT until FROM items WHERE until NOT NULL AND ${OF_UNKEPT} ORDER BY until LIMIT 1 OFFSET ?)`,
    Math.floor(rows / 4),
  );
}
