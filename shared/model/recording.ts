import type { Time } from '../base/time.ts';
import type { ChangeCounts, Outcome } from './message.ts';
import type { Supplier } from './supplier.ts';

/** Messages from the past, apart from the live picture. Each publisher in it is a supplier of kind `file`. */
export interface Recording {
  id: string;
  name: string;
  /** The clean-up leaves it whole. */
  kept: boolean;
  supplierIds: string[];
}

export interface RecordingSummary {
  messages: number;
  /** Those that are invalid or unreadable. */
  faulty: number;
  /** The ends of its timeline; null without a message. */
  from: Time | null;
  to: Time | null;
  openedAt: Time | null;
}

/** One message of a recording. */
export interface Step {
  messageId: string;
  supplierId: string;
  /** The name of its file, or the address that it came from. */
  source: string;
  /** On the recording's timeline. It never goes back. */
  time: Time;
  /** The `asOf` that gives the picture after it. */
  asOf: Time;
  outcome: Outcome;
  /** To records and to the items of other layers. */
  changes: ChangeCounts;
  hasChangedRecords: boolean;
  /** How many sites it has measurements for. */
  measured: number;
  /** It stands for all the messages that make the picture at the start of a saved period. */
  isStart?: true;
}

export interface Playlist {
  steps: Step[];
  /** Whether each message replaces the one before; null where no message follows another of its kind. */
  snapshots: boolean | null;
}

export const isRecorded = ({ source }: Pick<Supplier, 'source'>): boolean => source.kind === 'file';

/** A supplier of files that names no recording, as `import` and earlier releases make it, is one by itself. */
export function recordingsOf(suppliers: Supplier[]): Recording[] {
  const groups = Map.groupBy(suppliers.filter(isRecorded), ({ id, recording }) => recording?.id ?? id);
  return Array.from(groups, ([id, parts]) => {
    const [{ name, recording }] = parts as [Supplier];
    const kept = parts.some((part) => part.recording?.kept);
    return { id, name: recording?.name ?? name, kept, supplierIds: parts.map((part) => part.id) };
  });
}

export const keptSupplierIds = (suppliers: Supplier[]): string[] =>
  recordingsOf(suppliers).flatMap(({ kept, supplierIds }) => (kept ? supplierIds : []));
