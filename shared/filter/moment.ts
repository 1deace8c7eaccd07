import type { RecordRow, Time } from '../model/record.ts';
import type { SupplierOverview } from '../model/supplier.ts';

/** For each supplier opened from old files, the time as of which its records are shown. */
export type FrozenTimes = Record<string, Time>;

export function frozenTimesOf(overviews: SupplierOverview[]): FrozenTimes {
  return Object.fromEntries(
    overviews.flatMap(({ supplier, frozenAt }) => (frozenAt === null ? [] : [[supplier.id, frozenAt]])),
  );
}

/** The moment at which each record's status is judged. */
export const momentsOf =
  (at: Time, frozen: FrozenTimes) =>
  (row: Pick<RecordRow, 'supplierId'>): Time =>
    frozen[row.supplierId] ?? at;
