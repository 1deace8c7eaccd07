import type { OpenSeries } from '../../shared/lifecycle/series.ts';
import type { SupplierClock } from '../../shared/lifecycle/supplier-clock.ts';
import type { DeliveryDoubts } from '../../shared/model/doubt.ts';
import type { Time } from '../../shared/model/record.ts';
import type { DeliveryFacts } from '../../shared/rules/rule.ts';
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
}

const NOTE = 'standing';

export const readStanding = (database: Database, supplierId: string): Standing =>
  readNote(database, supplierId, NOTE) ?? { liveRecords: 0, changedAt: 0, clock: {}, snapshotIds: [] };

export const writeStanding = (database: Database, supplierId: string, standing: Standing): void =>
  writeNote(database, supplierId, NOTE, standing);

export const allStandings = (database: Database): [supplierId: string, Standing][] =>
  database
    .all<{ id: string; value: string }>('SELECT supplier_id AS id, value FROM notes WHERE name = ?', NOTE)
    .map(({ id, value }) => [id, JSON.parse(value)]);
