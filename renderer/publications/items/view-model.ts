import { useDeferredValue, useMemo } from 'react';
import { MINUTE, type Time } from '../../../shared/base/time.ts';
import type { LayerHolding } from '../../../shared/model/item.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { type Cell, useCell } from '../../platform/cell.ts';
import type { ViewTime } from '../../widgets/timeline/time-travel.ts';
import { usePreparedSearch } from '../use-prepared-search.ts';
import { useScope } from '../use-scope.ts';
import { type Trust, useTrust } from '../use-trust.ts';
import { type Column, columnsOf } from './columns.ts';
import {
  type Entry,
  entriesOf,
  type ItemFilter,
  isPlaced,
  matcherOf,
  type Place,
  searchTextOf,
  sorted,
  spreadsIn,
} from './entries.ts';
import { type Share, useShares } from './queries.ts';
import type { Colouring, LayerStyle } from './style.ts';

/** What the user has chosen in one layer. It is kept across views, but not across a restart. */
export interface Choices {
  filter: Cell<ItemFilter>;
  colouring: Cell<string | undefined>;
  /** Without one, the order is that of the legend. */
  order: Cell<{ column: string; descending: boolean } | undefined>;
}

export interface ItemsViewModel extends Trust {
  style: LayerStyle;
  choices: Choices;
  /** What one line of the table is called. */
  noun: string;
  time: ViewTime;
  colouring: Colouring;
  colourings: Colouring[];
  columns: Column[];
  /** The filter that `shown` has passed. While the user types it may lag behind the current one. */
  filter: ItemFilter;
  /** Both in the chosen order. */
  all: Entry[];
  shown: Entry[];
  unplaced: number;
  holdings: LayerHolding[];
  /** Those that have something in this layer, and those of the entries shown. */
  suppliers: SupplierOverview[];
  shownSuppliers: SupplierOverview[];
  /** The moment as of which a supplier's items are shown. */
  momentOf(supplierId: string): Time;
  loading: boolean;
  busy: boolean;
  error: Error | null;
  retry(): void;
}

const NO_SHARES: Share[] = [];

function applyFilter(all: Entry[], filter: ItemFilter): { shown: Entry[]; unplaced: number; supplierIds: Set<string> } {
  const shown = all.filter(matcherOf(filter));
  const supplierIds = new Set<string>();
  let unplaced = 0;
  for (const { place } of shown) {
    supplierIds.add(place.supplierId);
    if (!isPlaced(place)) unplaced++;
  }
  return { shown, unplaced, supplierIds };
}

export function useItemsViewModel(
  style: LayerStyle,
  choices: Choices,
  time: ViewTime,
  isShown: boolean,
): ItemsViewModel {
  const filter = useDeferredValue(useCell(choices.filter));
  const order = useCell(choices.order);
  const overviews = useSuppliers();
  const { data, error, refetch, busy } = useShares(style, time.asOf, isShown);
  const scope = useScope(overviews.data, time);
  const held = (overviews.data && !time.playback?.isLoading && data) || NO_SHARES;
  const shares = useMemo(
    () => held.filter(({ holding }) => scope.includes(holding.supplierId)),
    [held, scope.includes],
  );
  const holdings = shares.map(({ holding }) => holding);
  const holds = (id: string): boolean => holdings.some(({ supplierId }) => supplierId === id);
  const suppliers = scope.suppliers
    .filter(({ supplier }) => holds(supplier.id))
    .map((overview) => {
      // A recording's layers may be of different days, so each is shown as of its own latest message.
      const published = holdings.find(({ supplierId }) => supplierId === overview.supplier.id)?.updated ?? Infinity;
      const isOldFile =
        overview.health === 'static' &&
        published < time.now &&
        (overview.frozenAt !== null || time.playback?.moment === undefined);
      return { ...overview, frozenAt: isOldFile ? published : null };
    });
  const trust = useTrust(
    suppliers,
    time,
    (id) => holds(id) && (!filter.supplier.length || filter.supplier.includes(id)),
  );

  const places = useMemo(() => ([] as Place[]).concat(...shares.map((share) => share.places)), [shares]);
  const quantities = useMemo(() => spreadsIn(places), [places]);
  const colourings = useMemo(() => style.colouringsFor(quantities), [style, quantities]);
  const chosen = useCell(choices.colouring);
  const colouring = colourings.find(({ name }) => name === chosen) ?? (colourings[0] as Colouring);
  const columns = useMemo(() => columnsOf(style, colouring, quantities), [style, colouring, quantities]);

  // Colouring a hundred thousand items again at every tick of the clock would be felt.
  const at = time.mode === 'live' ? time.at - (time.at % (MINUTE / 2)) : time.at;
  const { frozen } = trust;
  const entries = useMemo(() => {
    const moments = new Map(Object.entries(frozen));
    return entriesOf(places, colouring, ({ supplierId }) => moments.get(supplierId) ?? at, style.layer.staleAfter);
  }, [places, colouring, frozen, at, style]);
  const all = useMemo(() => {
    const column = columns.find(({ name }) => name === order?.column);
    return sorted(entries, column?.sortValueOf ?? (({ rank }) => rank), !!column && !!order?.descending);
  }, [entries, columns, order]);
  const { supplierIds, ...filtered } = useMemo(() => applyFilter(all, filter), [all, filter]);
  usePreparedSearch(places, searchTextOf);
  return {
    style,
    choices,
    noun: style.groupNoun ?? style.layer.noun,
    time,
    colouring,
    colourings,
    columns,
    filter,
    all,
    ...filtered,
    holdings,
    suppliers,
    shownSuppliers: suppliers.filter(({ supplier }) => supplierIds.has(supplier.id)),
    ...trust,
    momentOf: (supplierId) => (Object.hasOwn(frozen, supplierId) ? (frozen[supplierId] as Time) : time.at),
    loading: held === NO_SHARES,
    busy,
    error: overviews.error ?? error,
    retry: overviews.error ? overviews.refetch : refetch,
  };
}
