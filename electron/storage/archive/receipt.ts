import { randomBytes } from 'node:crypto';
import { uptime } from 'node:os';
import type { Time } from '../../../shared/base/time.ts';
import type { ClockReading } from '../../../shared/lifecycle/own-clock.ts';
import type { Arrival, DeliverySettings } from '../../../shared/model/message.ts';
import type { Fault } from '../../platform/bytes/unreadable.ts';

export interface Body {
  /** Bytes after undoing compression, and their SHA-256. */
  size: number;
  sha256: string;
  wireSize: number;
  /** The length of its file; 0 where it has none. */
  storedSize: number;
  /** What its file would hold, as Base64. Making a file is the slowest step of a small push. */
  packed?: string;
  /** Why the body is not whole. */
  failure?: Fault;
}

/** All that is needed, with its body, to apply a delivery again. The database can be rebuilt from the receipts. */
export interface Receipt extends Body {
  id: string;
  supplierId: string;
  /** As the clock read. The store corrects it where later readings show it to be wrong. */
  receivedAt: Time;
  bootedAt?: ClockReading['bootedAt'];
  /** The current time as the rules saw it. */
  clock: Time;
  transferMs: number;
  arrival: Arrival;
  settings: DeliverySettings;
  /** The process that received it. While that runs, no other applies it. */
  pid: number;
  pinned?: boolean;
  /** Set in memory only: the message arrived whole, and its `failure` is this program's fault. */
  isLost?: true;
}

export function readClock(): ClockReading {
  const time = Date.now();
  return { time, bootedAt: Math.round(time - uptime() * 1000) };
}

/** A time as it stands in a message's id or a file's name. */
export const compactTime = (time: Time): string => new Date(time).toISOString().replace(/[-:.]/g, '');

const timeInId = (id: string): Time =>
  Date.parse(id.replace(/^(\d{4})(\d\d)(\d\dT\d\d)(\d\d)(\d\d)(\d{3})Z.*/, '$1-$2-$3:$4:$5.$6Z')) || 0;

const PROCESS_MARK = randomBytes(3).toString('hex');
/** Caps the time in an id, so that its year keeps four digits and ids still sort. */
const LAST_TIME = Date.UTC(9999, 0);

/** Ids sort in order of receipt. Each is the time of receipt, or 1 ms after the last id if the clock is behind that. */
export function idAfter(lastId: string, receivedAt: Time): string {
  return `${compactTime(Math.max(Math.min(receivedAt, LAST_TIME), timeInId(lastId) + 1))}-${PROCESS_MARK}`;
}

export const dayOf = (id: string): string => id.slice(0, 8);
