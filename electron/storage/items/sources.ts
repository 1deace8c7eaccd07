import type { Time } from '../../../shared/base/time.ts';
import type { SourceState } from '../../../shared/lifecycle/items.ts';
import type { LayerDelivery } from '../../../shared/model/message.ts';
import type { Database } from '../database/database.ts';
import { NO_SUPPLIER, readNote, writeNote } from '../database/notes.ts';

/** What a snapshot replaces. */
export interface SourceName extends Pick<LayerDelivery, 'layer' | 'side'> {
  supplierId: string;
  publication: string;
  /** Empty for the supplier's main one. */
  address: string;
}

export interface Source extends SourceName {
  id: number;
  /** Rises with each delivery. */
  revision: number;
  state: SourceState;
}

export interface SourceDelivery {
  messageId: string;
  effect: LayerDelivery['effect'];
  receivedAt: Time;
  publishedAt: Time;
}

/** As the store of samples names it. */
export const sampleSource = ({ publication, address }: SourceName): string => `${publication} ${address}`;

export function readSources(database: Database, query: { supplierId?: string; layer?: string } = {}): Source[] {
  const sql = `SELECT id, supplier_id AS supplierId, layer, side, publication, address, revision, state
    FROM item_sources WHERE supplier_id = coalesce(?, supplier_id) AND layer = coalesce(?, layer) ORDER BY id`;
  return database
    .all<Omit<Source, 'state'> & { state: string }>(sql, query.supplierId ?? null, query.layer ?? null)
    .map((row) => ({ ...row, state: JSON.parse(row.state) }));
}

export const findSource = (database: Database, name: SourceName): Source | undefined =>
  readSources(database, name).find((one) => one.side === name.side && sampleSource(one) === sampleSource(name));

/** Returns the source's id. */
export function writeSource(database: Database, name: SourceName, state: SourceState, parts: SourceDelivery[]): number {
  const { supplierId, layer, side, publication, address } = name;
  const id = database.value<number>(
    `INSERT INTO item_sources VALUES (NULL, ?, ?, ?, ?, ?, 1, ?)
    ON CONFLICT DO UPDATE SET state = excluded.state, revision = revision + 1 RETURNING id`,
    ...[supplierId, layer, side, publication, address, JSON.stringify(state)],
  ) as number;
  for (const { messageId, effect, receivedAt, publishedAt } of parts) {
    const sql = 'INSERT OR REPLACE INTO item_deliveries VALUES (?, ?, ?, ?, ?)';
    database.run(sql, id, messageId, effect, receivedAt, publishedAt);
  }
  return id;
}

/** The last that was applied by a time of receipt, or the last such snapshot. */
export function lastDelivery(
  database: Database,
  sourceId: number,
  asOf: Time | undefined,
  effect?: 'snapshot',
): SourceDelivery | undefined {
  const sql = `SELECT message_id AS messageId, effect, received_at AS receivedAt, published_at AS publishedAt
    FROM item_deliveries WHERE source_id = ? AND received_at <= ? AND effect <> 'none' AND effect = coalesce(?, effect)
    ORDER BY message_id DESC LIMIT 1`;
  return database.get(sql, sourceId, asOf ?? Number.MAX_SAFE_INTEGER, effect ?? null);
}

/** A note of a supplier whose messages from before there were layers are yet to be read: the id of the last that was. */
export const UNREAD_LAYERS = 'unread-layers';

export const withUnreadLayers = (database: Database): string[] =>
  database.json('SELECT json_group_array(supplier_id) FROM notes WHERE name = ?', UNREAD_LAYERS) ?? [];

const PLACINGS = 'item-placings';

/** How often items changed without a delivery: by other location tables, or by being read again. */
export const placingCount = (database: Database): number => readNote(database, NO_SUPPLIER, PLACINGS) ?? 0;

export function notePlacing(database: Database): void {
  if (readSources(database).length) writeNote(database, NO_SUPPLIER, PLACINGS, placingCount(database) + 1);
}
