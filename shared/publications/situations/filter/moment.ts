import type { Time } from '../../../base/time.ts';
import type { SupplierOverview } from '../../../model/overview.ts';
import type { RecordRow } from '../../../model/record.ts';

/** For each supplier opened from old files, the time as of which its records are shown. */
export type FrozenTimes = Record<string, Time>;

export function frozenTimesOf(overviews: SupplierOverview[]): FrozenTimes {
  return Object.fromEntries(
    overviews.flatMap(({ supplier, frozenAt }) => (frozenAt === null ? [] : [[supplier.id, frozenAt]])),
  );
}

/** The moment for which a record's status is worked out. */
export type MomentOf = (row: Pick<RecordRow, 'supplierId'>) => Time;

export function momentsOf(at: Time, frozen: FrozenTimes): MomentOf {
  const times = new Map(Object.entries(frozen));
  return times.size === 0 ? () => at : ({ supplierId }) => times.get(supplierId) ?? at;
}
