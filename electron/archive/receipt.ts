import { randomBytes } from 'node:crypto';
import type { Arrival, DeliverySettings } from '../../shared/model/message.ts';
import type { Time } from '../../shared/model/record.ts';
import type { Fault } from '../ingest/unreadable.ts';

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
  receivedAt: Time;
  /** The moment that the rules took for now. */
  clock: Time;
  transferMs: number;
  arrival: Arrival;
  settings: DeliverySettings;
  /** The process that received it. While that runs, no other applies it. */
  pid: number;
  pinned?: boolean;
}

const LAST_TIME = Date.UTC(9999, 0);

/** Sorts before every id of that moment or later, and after every earlier one. */
export const idBoundAt = (time: Time): string =>
  new Date(Math.min(Math.max(time, 0), LAST_TIME)).toISOString().replace(/[-:.]/g, '');

const PROCESS_MARK = randomBytes(3).toString('hex');
let counter = 0;
let countedAt: Time = 0;

export function newMessageId(receivedAt: Time): string {
  counter = receivedAt === countedAt ? counter + 1 : 0;
  countedAt = receivedAt;
  return `${idBoundAt(receivedAt)}-${counter.toString(36).padStart(2, '0')}${PROCESS_MARK}`;
}

export const dayOf = (id: string): string => id.slice(0, 8);
