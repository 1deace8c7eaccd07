import type { Time } from '../../../shared/base/time.ts';
import type { Arrived, ContentHistory } from '../../../shared/lifecycle/content-history.ts';
import type { OpenSeries } from '../../../shared/lifecycle/series.ts';
import type { SupplierClock } from '../../../shared/lifecycle/supplier-clock.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { DeliveryFacts } from '../../../shared/publications/rule.ts';
import type { Database } from './database.ts';
import { readNote, writeNote } from './notes.ts';

/** Where a supplier's deliveries have got to. */
export interface Standing {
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
  doubtedSince?: Partial<Record<keyof DeliveryDoubts, Arrived>>;
  content?: ContentHistory;
  /** For a supplier without situations: the SHA-256 of its last publication. */
  otherDigest?: string;
  /** The process that received the last message. */
  lastPid?: number;
}

export const STANDING_NOTE = 'standing';

export const readStanding = (database: Database, supplierId: string): Standing =>
  readNote(database, supplierId, STANDING_NOTE) ?? { liveRecords: 0, changedAt: 0, clock: {}, snapshotIds: [] };

export const writeStanding = (database: Database, supplierId: string, standing: Standing): void =>
  writeNote(database, supplierId, STANDING_NOTE, standing);

export const allStandings = (database: Database): [supplierId: string, Standing][] =>
  database
    .all<{ id: string; value: string }>('SELECT supplier_id AS id, value FROM notes WHERE name = ?', STANDING_NOTE)
    .map(({ id, value }) => [id, JSON.parse(value)]);
