import { useDeferredValue, useMemo, useRef } from 'react';
import { admitsEnded, DEFAULT_FILTER, type Filter } from '../../shared/filter/filter.ts';
import { type Entry, matcherOf } from '../../shared/filter/match.ts';
import { type FrozenTimes, frozenTimesOf, momentsOf } from '../../shared/filter/moment.ts';
import { type Order, sortEntries } from '../../shared/filter/order.ts';
import type { RecordRow, Time } from '../../shared/model/record.ts';
import type { SupplierOverview } from '../../shared/model/supplier.ts';
import { statusAt } from '../../shared/validity/status.ts';
import { useSuppliers } from '../suppliers/use-suppliers.ts';
import { useViewTime, type ViewTime } from '../timeline/time-travel.ts';
import { createCell, useCell } from '../ui/cell.ts';
import { useLiveRows, usePastRows } from './use-rows.ts';

/** It outlasts a visit to another view, but not a restart: a forgotten filter would hide an accident. */
export const currentFilter = createCell<Filter>(DEFAULT_FILTER);
export const currentOrder = createCell<Order>('priority');

export const changeFilter = (change: Partial<Filter>): void => currentFilter.set({ ...currentFilter.get(), ...change });

const NO_ROWS: RecordRow[] = [];

const isBehind = ({ outOfSync, health }: SupplierOverview): boolean => outOfSync || health === 'paused';

/** All that the parts of the Situations view show. */
export interface Desk {
  time: ViewTime;
  /** The filter that `shown` has passed. While the user types it may lag behind the current one. */
  filter: Filter;
  /** Every record held, in the chosen order, and those of them that pass the filter. */
  all: Entry[];
  shown: Entry[];
  /** The records of now, whichever moment is shown. */
  liveRows: RecordRow[];
  suppliers: SupplierOverview[];
  /** The suppliers of the records shown. */
  inSight: SupplierOverview[];
  frozen: FrozenTimes;
  /** The suppliers whose records are possibly stale. */
  stale: ReadonlySet<string>;
  momentOf(row: RecordRow): Time;
  loading: boolean;
  busy: boolean;
  error: Error | null;
  retry(): void;
}

/** Gives the same array for as long as no status changes, so that a tick of the clock sorts and paints nothing. */
function useEntries(rows: RecordRow[], momentOf: (row: RecordRow) => Time): Entry[] {
  const last = useRef<Entry[]>([]);
  return useMemo(() => {
    const holds = (row: RecordRow, index: number): boolean =>
      last.current[index]?.row === row && last.current[index].status === statusAt(row, momentOf(row));
    if (rows.length !== last.current.length || !rows.every(holds)) {
      last.current = rows.map((row) => ({ row, status: statusAt(row, momentOf(row)) }));
    }
    return last.current;
  }, [rows, momentOf]);
}

export function useDesk(): Desk {
  const time = useViewTime();
  const filter = useDeferredValue(useCell(currentFilter));
  const order = useCell(currentOrder);
  const overviews = useSuppliers();
  const suppliers = overviews.data ?? [];
  const live = useLiveRows(admitsEnded(filter));
  const past = usePastRows(time.mode === 'past' ? time.at : undefined, admitsEnded(filter));
  const source = time.mode === 'past' ? past : live;
  const loading = !live.rows || overviews.isPending;

  // Overviews are new at every poll; going through text keeps these two the same until they really change.
  const frozenText = JSON.stringify(time.mode === 'live' ? frozenTimesOf(suppliers) : {});
  const staleText = JSON.stringify(
    time.mode === 'past' ? [] : suppliers.filter(isBehind).map(({ supplier }) => supplier.id),
  );
  const frozen: FrozenTimes = useMemo(() => JSON.parse(frozenText), [frozenText]);
  const stale = useMemo(() => new Set<string>(JSON.parse(staleText)), [staleText]);

  const momentOf = useMemo(() => momentsOf(time.at, frozen), [time.at, frozen]);
  const entries = useEntries(loading ? NO_ROWS : (source.rows ?? live.rows ?? NO_ROWS), momentOf);
  const all = useMemo(() => sortEntries(entries, order), [entries, order]);
  const shown = useMemo(() => all.filter(matcherOf(filter)), [all, filter]);
  const present = useMemo(() => shown.reduce((ids, { row }) => ids.add(row.supplierId), new Set<string>()), [shown]);
  const { busy, error, refetch: retry } = source;
  return {
    time,
    filter,
    all,
    shown,
    liveRows: live.rows ?? NO_ROWS,
    suppliers,
    inSight: suppliers.filter(({ supplier }) => present.has(supplier.id)),
    frozen,
    stale,
    momentOf,
    loading,
    busy,
    error,
    retry,
  };
}
