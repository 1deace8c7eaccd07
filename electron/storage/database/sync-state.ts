import type { Time } from '../../../shared/base/time.ts';
import type { ContentHistory, MessageArrival } from '../../../shared/lifecycle/content-history.ts';
import type { DoubtedSince } from '../../../shared/lifecycle/doubts.ts';
import type { LayerHistory } from '../../../shared/lifecycle/layer-history.ts';
import type { OpenSeries } from '../../../shared/lifecycle/series.ts';
import type { SupplierClock } from '../../../shared/lifecycle/supplier-clock.ts';
import type { DeliveryDoubts } from '../../../shared/model/doubt.ts';
import type { DeliveryFacts } from '../../../shared/publications/rule.ts';
import type { Database } from './database.ts';
import { readNote, writeNote } from './notes.ts';

/** What the store remembers of an address from one delivery to the next. Stored as JSON, so its keys must stay. */
export interface AddressSyncState {
  clock: SupplierClock;
  /** The messages of the latest snapshot, which a clean-up keeps. */
  snapshotIds: string[];
  previous?: DeliveryFacts['previous'];
  series?: OpenSeries;
  doubts?: DeliveryDoubts;
  doubtedSince?: DoubtedSince;
  content?: ContentHistory;
  layers?: LayerHistory[];
  /** For an address that gives neither situations nor layers: the SHA-256 of its last publication. */
  otherDigest?: string;
  /** The last message, and the process that received it. */
  last?: MessageArrival;
  lastPid?: number;
}

/** What holds for all of a supplier's addresses. */
interface SupplierTotals {
  liveRecords: number;
  /** The last message stored, whatever came of it. */
  lastId?: string;
  /** When the last delivery that was applied was received. */
  changedAt: Time;
  /** The further addresses, by name. */
  addresses?: Record<string, AddressSyncState>;
}

/** The totals with the state of one address: as stored, the main one. */
export type SupplierSyncState = SupplierTotals & AddressSyncState;

const NEW_ADDRESS: AddressSyncState = { clock: {}, snapshotIds: [] };

function split({ liveRecords, lastId, changedAt, addresses, ...own }: SupplierSyncState): {
  totals: SupplierTotals;
  own: AddressSyncState;
} {
  return { totals: { liveRecords, lastId, changedAt, addresses }, own };
}

/** The stored state as a further address sees it. */
export function syncStateAt(stored: SupplierSyncState, address: string | undefined): SupplierSyncState {
  if (!address) return stored;
  const { addresses = {} } = stored;
  const own = (Object.hasOwn(addresses, address) && addresses[address]) || NEW_ADDRESS;
  return { ...split(stored).totals, addresses: { ...addresses, [address]: own }, ...own };
}

/** The reverse of `syncStateAt`. */
export function withSyncStateAt(
  stored: SupplierSyncState,
  address: string | undefined,
  seen: SupplierSyncState,
): SupplierSyncState {
  if (!address) return seen;
  const { totals, own } = split(seen);
  return { ...stored, ...totals, addresses: { ...totals.addresses, [address]: own } };
}

export const addressStatesOf = (stored: SupplierSyncState): AddressSyncState[] => [
  stored,
  ...Object.values(stored.addresses ?? {}),
];

export const SYNC_STATE_NOTE = 'standing';

export const readSyncState = (database: Database, supplierId: string): SupplierSyncState =>
  readNote(database, supplierId, SYNC_STATE_NOTE) ?? { liveRecords: 0, changedAt: 0, ...NEW_ADDRESS };

export const writeSyncState = (database: Database, supplierId: string, standing: SupplierSyncState): void =>
  writeNote(database, supplierId, SYNC_STATE_NOTE, standing);

export const allSyncStates = (database: Database): [supplierId: string, SupplierSyncState][] =>
  database
    .all<{ id: string; value: string }>('SELECT supplier_id AS id, value FROM notes WHERE name = ?', SYNC_STATE_NOTE)
    .map(({ id, value }) => [id, JSON.parse(value)]);
