import { useDeferredValue, useMemo } from 'react';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import type { Step } from '../../../shared/model/recording.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import { createEntryList } from '../../../shared/publications/situations/filter/entry-list.ts';
import { type Filter, includesEnded } from '../../../shared/publications/situations/filter/filter.ts';
import { matcherOf } from '../../../shared/publications/situations/filter/match.ts';
import { type MomentOf, momentsOf } from '../../../shared/publications/situations/filter/moment.ts';
import { type SortOrder, sortedIndices } from '../../../shared/publications/situations/filter/order.ts';
import { searchTextOf } from '../../../shared/publications/situations/filter/search.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { recordedTime } from '../../widgets/timeline/playhead.ts';
import type { ViewTime } from '../../widgets/timeline/time-travel.ts';
import { usePreparedSearch } from '../use-prepared-search.ts';
import { type Scope, useScope } from '../use-scope.ts';
import { type Trust, useTrust } from '../use-trust.ts';
import { keptFilter } from './kept-view.ts';
import { useLiveRows, usePastRows } from './use-rows.ts';

/** Kept across views, but not across a restart: a forgotten filter would hide an accident. */
export const currentFilter = createCell<Filter>(keptFilter());
export const currentOrder = createCell<SortOrder>('priority');

export const changeFilter = (change: Partial<Filter>): void => currentFilter.set({ ...currentFilter.get(), ...change });

const NO_ROWS: RecordRow[] = [];
const entriesOf = createEntryList();

/** All that the situations layer shows. */
export interface SituationsViewModel extends Trust {
  time: ViewTime;
  /** The filter that `shown` has passed. While the user types it may lag behind the current one. */
  filter: Filter;
  /** Every record held, those of them that pass the filter, and the same in the chosen order. */
  all: Entry[];
  shown: Entry[];
  listed: Entry[];
  /** How many of those shown have no position. */
  unplaced: number;
  /** The current records, whichever moment is shown. */
  liveRows: RecordRow[];
  suppliers: SupplierOverview[];
  /** The suppliers of the records shown. */
  shownSuppliers: SupplierOverview[];
  momentOf: MomentOf;
  loading: boolean;
  busy: boolean;
  error: Error | null;
  retry(): void;
}

interface Filtered extends Pick<SituationsViewModel, 'shown' | 'listed' | 'unplaced'> {
  supplierIds: Set<string>;
}

/** Reads the entries in the order in which they lie in memory, which is three times as quick as that of the list. */
function applyFilter(entries: Entry[], sorted: number[], filter: Filter): Filtered {
  const matches = matcherOf(filter);
  const passed = new Uint8Array(entries.length);
  const supplierIds = new Set<string>();
  let unplaced = 0;
  const shown = entries.filter((entry, index) => {
    if (!matches(entry)) return false;
    passed[index] = 1;
    supplierIds.add(entry.supplierId);
    if (!entry.placed) unplaced++;
    return true;
  });
  const listed = sorted.filter((index) => passed[index]).map((index) => entries[index] as Entry);
  return { shown, listed, supplierIds, unplaced };
}

/** The list says when a record ended, which in a recording is not when its file was opened. */
function rowsOnScreen(held: RecordRow[], includes: Scope['includes'], steps: Step[] | undefined): RecordRow[] {
  const own = held.filter(({ supplierId }) => includes(supplierId));
  if (!steps) return own.length === held.length ? held : own;
  return own.map((row) => (row.state === 'live' ? row : { ...row, since: recordedTime({ steps }, row.since) }));
}

export function useSituationsViewModel(time: ViewTime): SituationsViewModel {
  const filter = useDeferredValue(useCell(currentFilter));
  const order = useCell(currentOrder);
  const overviews = useSuppliers();
  const { suppliers, includes } = useScope(overviews.data, time);
  const live = useLiveRows(includesEnded(filter));
  const past = usePastRows(time.asOf, includesEnded(filter));
  const source = time.asOf === undefined ? live : past;
  const loading = !live.rows || overviews.isPending || !!time.playback?.isLoading;

  const isChosen = (id: string): boolean =>
    includes(id) && (filter.supplier.length === 0 || filter.supplier.includes(id));
  const trust = useTrust(suppliers, time, isChosen);
  const { frozen } = trust;

  const momentOf = useMemo(() => momentsOf(time.at, frozen), [time.at, frozen]);
  const held = loading ? NO_ROWS : (source.rows ?? live.rows ?? NO_ROWS);
  const steps = time.playback?.steps;
  const rows = useMemo(() => rowsOnScreen(held, includes, steps), [held, includes, steps]);
  const all = useMemo(() => entriesOf(rows, momentOf), [rows, momentOf]);
  const sorted = useMemo(() => sortedIndices(all, order), [all, order]);
  const { supplierIds, ...filtered } = useMemo(() => applyFilter(all, sorted, filter), [all, sorted, filter]);
  usePreparedSearch(all, searchTextOf);
  const { error, refetch: retry } = overviews.error ? overviews : source;
  return {
    time,
    filter,
    all,
    ...filtered,
    liveRows: live.rows ?? NO_ROWS,
    suppliers,
    shownSuppliers: suppliers.filter(({ supplier }) => supplierIds.has(supplier.id)),
    ...trust,
    frozen,
    momentOf,
    loading,
    busy: source.busy,
    error,
    retry,
  };
}
