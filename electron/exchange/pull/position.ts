import { createHash } from 'node:crypto';
import type { Time } from '../../../shared/base/time.ts';
import type { PulledAddress } from '../../../shared/contract/suppliers/addresses.ts';
import type { PullSource, Supplier } from '../../../shared/model/supplier.ts';
import type { Notes } from '../../storage/store.ts';
import type { Validators } from './validators.ts';

/** How far we have followed an address. It moves only after a readable delivery. */
export interface Position extends Validators {
  /** When the last snapshot came, or was found unchanged. */
  snapshotAt?: Time;
  /** The number of the next update to fetch. */
  next?: number;
  /** The update that failed at the last poll. */
  failed?: number;
  /** An update that could not be had, and that no snapshot has covered since. */
  missed?: number;
  /** A packet was unreadable, and no full one has come since. */
  missedPacket?: boolean;
}

export interface PositionStore {
  get(): Position;
  set(position: Position): Promise<void>;
}

/** Each address has notes of its own. */
export const noteName = (note: string, address: string | undefined): string => (address ? `${note} ${address}` : note);

const NOT_OF_REQUEST = ['intervalSeconds', 'timeoutSeconds', 'requestsPerMinute', 'nothingNewOn422'];

/** A stored position is dropped when the supplier's request changes. */
export function openPositionStore(notes: Notes, supplier: Supplier, { name, source }: PulledAddress): PositionStore {
  const note = noteName('position', name);
  const request = Object.fromEntries(Object.entries(source).filter(([name]) => !NOT_OF_REQUEST.includes(name)));
  // What a removed address gave ends with the next delivery, and one that is added again must give it anew.
  const names = supplier.addresses?.map((address) => address.name);
  const key = createHash('sha256')
    .update(JSON.stringify({ ...request, names }))
    .digest('base64url');
  const saved = notes.get<Position & { key: string }>(supplier.id, note);
  let position: Position = saved?.key === key ? saved : {};
  return {
    get: () => position,
    async set(next) {
      position = next;
      await notes.set(supplier.id, note, { ...next, key });
    },
  };
}

export function isSnapshotDue({ snapshotAt }: Position, { fullPullSeconds = 3600 }: PullSource, now: Time): boolean {
  return snapshotAt === undefined || now < snapshotAt || now - snapshotAt >= fullPullSeconds * 1000;
}
