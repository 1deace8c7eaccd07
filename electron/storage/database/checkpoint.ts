import type { Archive } from '../archive/archive.ts';
import type { CheckpointName } from '../archive/checkpoints.ts';
import { itemCarriers } from '../items/clean-up.ts';
import { UNREAD_LAYERS } from '../items/sources.ts';
import type { Database } from './database.ts';
import { readNote, writeNote } from './notes.ts';
import { addressStatesOf, readSyncState, type SupplierSyncState } from './sync-state.ts';

/** A supplier's live records after one of its messages. Their XML is in the messages that it names. */
export interface Checkpoint {
  standing: SupplierSyncState;
  live: [situationId: string, id: string, digest: string, addresses?: string[] | null][];
  /** The latest snapshot, and the updates that brought a live record. */
  carriers: string[];
}

const NOTE = 'checkpoint';
const LIVE = "supplier_id = ? AND until IS NULL AND state = 'live'";

/** A snapshot carries every live record but those of the updates that came after it, or were published after it. */
function carriersOf(database: Database, supplierId: string, standing: SupplierSyncState): string[] {
  // Beside a snapshot of one address, any message of another may hold a live record's only copy.
  const { snapshotIds, clock } = standing.addresses ? { snapshotIds: [], clock: standing.clock } : standing;
  const sql = `SELECT json_group_array(DISTINCT message_id) FROM states WHERE ${LIVE} AND (message_id > ? OR updated_at > ?)`;
  const updates = database.json<string[]>(sql, supplierId, snapshotIds.at(-1) ?? '', clock.snapshotTime ?? 0);
  return [...addressStatesOf(standing).flatMap((one) => one.snapshotIds), ...(updates ?? [])];
}

/** The messages that a rebuild needs besides the carriers: those of predefined locations, of items and of an unfinished series. */
function neededBy(database: Database, supplierId: string, standing: SupplierSyncState): string[] {
  const sql = 'SELECT json_group_array(DISTINCT message_id) FROM predefined_locations WHERE supplier_id = ?';
  const tables = database.json<string[]>(sql, supplierId) ?? [];
  return [
    ...tables,
    ...itemCarriers(database, supplierId),
    ...addressStatesOf(standing).flatMap(({ series }) => series?.messageIds ?? []),
  ];
}

/** Tells which of a supplier's messages may be removed, once `save` has resolved. */
export interface RemovalPlan {
  mayRemove(messageId: string): boolean;
  save(): Promise<void>;
  /** Writes the checkpoint alone, for a database that cannot be written. */
  saveFile(): Promise<void>;
}

export function planRemoval(database: Database, archive: Archive, supplierId: string): RemovalPlan {
  const { standing, carriers, live, needed } = database.transaction(() => {
    const standing = readSyncState(database, supplierId);
    const carriers = carriersOf(database, supplierId, standing);
    const sql = `SELECT json_group_array(json_array(situation_id, record_id, digest, json(addresses))) FROM states WHERE ${LIVE}`;
    const live = database.value<string>(sql, supplierId) ?? '[]';
    return { standing, carriers, live, needed: new Set([...carriers, ...neededBy(database, supplierId, standing)]) };
  });
  const { lastId: messageId = '' } = standing;
  const awaitsLayers = readNote(database, supplierId, UNREAD_LAYERS) !== undefined;
  let saved: Promise<void> | undefined;

  const name = { messageId, supplierId };

  async function saveFile(): Promise<void> {
    const checkpoint: Checkpoint = { standing, carriers, live: JSON.parse(live) };
    if (!archive.checkpoints.list().some((one) => one.messageId === messageId)) {
      await archive.checkpoints.write(name, checkpoint);
    }
  }

  return {
    mayRemove: (id) => id <= messageId && !needed.has(id) && !awaitsLayers,
    save: () => (saved ??= saveFile().then(() => markRestored(database, name))),
    saveFile,
  };
}

export const markRestored = (database: Database, { supplierId, messageId }: CheckpointName): void =>
  writeNote(database, supplierId, NOTE, messageId);

/** True only while the database is being rebuilt: at any other time it has seen the checkpoint, or gone past it. */
export const awaitsRestoring = (database: Database, { supplierId, messageId }: CheckpointName): boolean =>
  readNote(database, supplierId, NOTE) !== messageId && (readSyncState(database, supplierId).lastId ?? '') <= messageId;
