import './items.css';
import { type ReactElement, useEffect, useMemo } from 'react';
import { listed, quoted } from '../../../shared/base/wording.ts';
import { routeTo } from '../../../shared/contract/route.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { createCell } from '../../platform/cell.ts';
import { currentRoute, navigate, useRoute } from '../../platform/navigation.ts';
import { plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { glyphOf } from '../../widgets/map/glyph.ts';
import { mapRequest } from '../../widgets/map/map-state.ts';
import { chooseFilesFor } from '../../widgets/open-files.ts';
import { travelTo, type ViewTime } from '../../widgets/timeline/time-travel.ts';
import { MapNotices } from '../map-notices.tsx';
import type { LayerRole, PublicationUi, ViewParts } from '../type.ts';
import { useFilterOfScope, useOwnScope, useScope } from '../use-scope.ts';
import { ItemDetail } from './detail/item-detail.tsx';
import { type Entry, NO_FILTER } from './entries.ts';
import { ItemFilterBar } from './filter-bar.tsx';
import { ItemTable } from './item-table.tsx';
import { useItemLayer } from './map/item-layer.tsx';
import { prefetchShares, useHoldings } from './queries.ts';
import type { LayerStyle } from './style.ts';
import { type Choices, type ItemsViewModel, useItemsViewModel } from './view-model.ts';

const MAX_NAMED_TABLES = 2;
const NO_TIMES: number[] = [];

function MissingTables({ model: { holdings, suppliers, filter, style } }: { model: ItemsViewModel }): ReactElement[] {
  return holdings.flatMap(({ supplierId, items, withoutTable, missingTables }) => {
    const supplier = suppliers.find(({ supplier }) => supplier.id === supplierId)?.supplier;
    if (!supplier || withoutTable === 0 || (filter.supplier.length > 0 && !filter.supplier.includes(supplierId)))
      return [];
    const names = listed(missingTables.slice(0, MAX_NAMED_TABLES).map(quoted), 'and');
    const table = names ? `the table ${names}` : 'a table of their own';
    const isIncomplete = !names && withoutTable < items;
    const isFile = supplier.source.kind === 'file';
    const action = { children: 'Open the table', onClick: () => chooseFilesFor(supplierId) };
    return (
      <Notice key={supplierId} tone="warning" action={isFile ? action : undefined}>
        <strong>{isIncomplete ? 'The table lacks rows.' : 'A table is missing.'}</strong> {supplier.name} has values for{' '}
        {plural(withoutTable, style.layer.noun)}{' '}
        {isIncomplete
          ? 'that its table does not describe. It may be out of date'
          : `whose names and places are in ${table}`}
        .{' '}
        {!isFile && !isIncomplete && (
          <a href={routeTo('suppliers', { supplier: supplierId })}>Add the table’s address to the supplier</a>
        )}
      </Notice>
    );
  });
}

/** `supplier` in the address sets the filter once, and then leaves the address, since the user may go on filtering. */
function useFilterFromAddress({ style, choices }: ItemsViewModel): void {
  const { supplier, layer, item } = useRoute('situations');
  const isInScope = useOwnScope(supplier?.split(',')[0]);
  useEffect(() => {
    if (!supplier || !isInScope || layer !== style.layer.name) return;
    const ids = supplier.split(',');
    choices.filter.set({ ...NO_FILTER, supplier: ids });
    mapRequest.set({ suppliers: ids });
    travelTo(null);
    navigate('situations', { layer, item }, { replace: true });
  }, [supplier, layer, item, isInScope]);
}

function entryHolding(entries: Entry[], itemKey: string): Entry | undefined {
  const cut = itemKey.indexOf('/');
  const [supplierId, key] = [itemKey.slice(0, cut), itemKey.slice(cut + 1)];
  return entries.find(({ place }) => place.supplierId === supplierId && place.rows.some((row) => row.key === key));
}

/** Makes a layer of the map view out of a style. */
export function itemUi(style: LayerStyle): PublicationUi {
  const { name, title } = style.layer;
  const glyph = glyphOf(style.icon);
  const choices: Choices = {
    filter: createCell(NO_FILTER),
    colouring: createCell<string | undefined>(undefined),
    order: createCell<ReturnType<Choices['order']['get']>>(undefined),
  };
  const select = (item: string | undefined): void => navigate('situations', { layer: name, item }, { replace: true });

  function useViewParts(role: LayerRole, time: ViewTime): ViewParts {
    const isChosen = role === 'chosen';
    const model = useItemsViewModel(style, choices, time, role !== 'hidden');
    const { all, busy, loading, doubtPeriods } = model;
    const { item } = useRoute('situations');
    const itemKey = isChosen ? item : undefined;
    const selected = useMemo(() => (itemKey ? entryHolding(all, itemKey) : undefined), [all, itemKey]);
    const { includes } = useScope(useSuppliers().data, time);
    const own = useHoldings()?.filter(({ layer, supplierId }) => layer === name && includes(supplierId));
    const count = own?.reduce((sum, { items }) => sum + items, 0);
    useOwnScope(itemKey?.split('/')[0]);
    useFilterOfScope(choices.filter, NO_FILTER);
    useFilterFromAddress(model);
    return {
      loading,
      count: count || undefined,
      layer: useItemLayer({ model, glyph, selected, onSelect: select }),
      notices: (
        <>
          <MapNotices model={model} things={`${model.noun}s`} onlyWarnings={!isChosen} />
          {isChosen && <MissingTables model={model} />}
        </>
      ),
      timeline: { time, startTimes: NO_TIMES, busy, doubtPeriods },
      filters: <ItemFilterBar key={name} model={model} />,
      list: <ItemTable key={name} model={model} selected={selected} onSelect={select} />,
      detail: !!itemKey && <ItemDetail model={model} itemKey={itemKey} entry={selected} onSelect={select} />,
    };
  }

  const prefetch = (): unknown => currentRoute('situations').layer === name && prefetchShares(style);

  return { name, title, icon: style.icon, prefetch, useViewParts };
}
