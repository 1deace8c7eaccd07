import type { Time } from '../../../shared/base/time.ts';
import type { ContentHistory, MessageArrival } from '../../../shared/lifecycle/content-history.ts';
import type { OpenSeries } from '../../../shared/lifecycle/series.ts';
import type { SupplierClock } from '../../../shared/lifecycle/supplier-clock.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { DeliveryFacts } from '../../../shared/publications/rule.ts';
import type { Database } from './database.ts';
import { readNote, writeNote } from './notes.ts';

/** What the store remembers of a supplier from one delivery to the next. Stored as JSON, so its keys must stay. */
export interface SupplierSyncState {
  liveRecords: number;
  /** The last message stored, whatever came of it. */
  lastId?: string;
  /** When the last delivery that was applied was received. */
  changedAt: Time;
  clock: SupplierClock;
  /** The messages of the latest snapshot, which a clean-up keeps. */
  snapshotIds: string[];
  previous?: DeliveryFacts['previous'];
  series?: OpenSeries;
  doubts?: DeliveryDoubts;
  /** The message with which each of those doubts began. */
  doubtedSince?: Partial<Record<keyof DeliveryDoubts, MessageArrival>>;
  content?: ContentHistory;
  /** For a supplier without situations: the SHA-256 of its last publication. */
  otherDigest?: string;
  /** The process that received the last message. */
  lastPid?: number;
}

export const SYNC_STATE_NOTE = 'standing';

export const readSyncState = (database: Database, supplierId: string): SupplierSyncState =>
  readNote(database, supplierId, SYNC_STATE_NOTE) ?? { liveRecords: 0, changedAt: 0, clock: {}, snapshotIds: [] };

export const writeSyncState = (database: Database, supplierId: string, standing: SupplierSyncState): void =>
  writeNote(database, supplierId, SYNC_STATE_NOTE, standing);

export const allSyncStates = (database: Database): [supplierId: string, SupplierSyncState][] =>
  database
    .all<{ id: string; value: string }>('SELECT supplier_id AS id, value FROM notes WHERE name = ?', SYNC_STATE_NOTE)
    .map(({ id, value }) => [id, JSON.parse(value)]);
