import type { Time } from '../../../base/time.ts';
import { statusAt } from '../../../datex/validity/status.ts';
import type { RecordRow } from '../../../model/record.ts';
import { type Entry, entryAt } from './entry.ts';
import type { MomentOf } from './moment.ts';

/** Takes rows in the order of their revisions. Gives the same array for as long as no row and no status changes. */
export type EntryList = (rows: readonly RecordRow[], momentOf: MomentOf) => Entry[];

const stillHolds = (entry: Entry, at: Time): boolean =>
  (at > entry.stableFrom && at < entry.stableTo) || statusAt(entry.row, at) === entry.status;

/** Makes entries only for what has changed since the last call, since a delivery changes few records of many. */
export function createEntryList(): EntryList {
  const situations = new Map<string, Map<string, number>>();
  let situationCount = 0;
  let held: Entry[] = [];
  let heldRows: readonly RecordRow[] = [];

  function situationOf({ supplierId, summary: { situationId } }: RecordRow): number {
    let numbers = situations.get(supplierId);
    if (!numbers) {
      numbers = new Map();
      situations.set(supplierId, numbers);
    }
    const number = numbers.get(situationId) ?? situationCount;
    if (number === situationCount) numbers.set(situationId, situationCount++);
    return number;
  }

  /** Drops the numbers of removed situations, which would otherwise pile up over weeks. */
  function forget(): void {
    situations.clear();
    situationCount = 0;
    held = [];
  }

  return (rows, momentOf) => {
    if (rows === heldRows && held.every((entry) => stillHolds(entry, momentOf(entry)))) return held;
    if (situationCount > 2 * rows.length) forget();
    let next = 0;
    held = rows.map((row) => {
      while ((held[next]?.row.revision ?? Infinity) < row.revision) next++;
      const known = held[next];
      if (known?.row !== row) return entryAt(row, momentOf(row), situationOf(row));
      const at = momentOf(known);
      return stillHolds(known, at) ? known : entryAt(row, at, known.situation);
    });
    heldRows = rows;
    return held;
  };
}
