import './situations.css';
import { TriangleAlert } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import { DEFAULT_FILTER } from '../../../shared/publications/situations/filter/filter.ts';
import { useSavedViews } from '../../platform/api/use-saved-views.ts';
import { useCell } from '../../platform/cell.ts';
import { currentRoute, navigate, useRoute } from '../../platform/navigation.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { mapRequest } from '../../widgets/map/map-state.ts';
import { travelTo, type ViewTime } from '../../widgets/timeline/time-travel.ts';
import { MapNotices } from '../map-notices.tsx';
import type { LayerRole, PublicationUi, ViewParts } from '../type.ts';
import { useFilterOfScope, useOwnScope } from '../use-scope.ts';
import { ChangeLog } from './changes/change-log.tsx';
import { isLogOpen } from './changes/use-changes.ts';
import { FilterBar } from './filter-bar.tsx';
import { HiddenRecordsNotice } from './hidden-records-notice.tsx';
import { useRecordLayer } from './map/record-layer.tsx';
import { DrawingBar } from './map/zone-drawing.tsx';
import { zoomToRecord } from './map/zoom.ts';
import { NewAlertDialog } from './new-alert-dialog.tsx';
import { RecordDetail } from './record-detail.tsx';
import { RecordList } from './record-list.tsx';
import { openView } from './saved-views-menu.tsx';
import { prefetchRows } from './use-rows.ts';
import { type SelectedRecord, useSelection } from './use-selection.ts';
import { currentFilter, type SituationsViewModel, useSituationsViewModel } from './view-model.ts';

/** The record last chosen here, as against one that a link or an alert has opened. */
let chosenKey: number | undefined;

function select(key: number | undefined): void {
  chosenKey = key;
  navigate('situations', { layer: currentRoute('situations').layer, record: key }, { replace: true });
}

/** `supplier` and `view` in the address set the filter once, and then leave the address, since the user may go on filtering. */
function useFilterFromAddress(): void {
  const { supplier, view: viewId, record, layer } = useRoute('situations');
  const isInScope = useOwnScope(supplier?.split(',')[0]);
  const view = useSavedViews().find(({ id }) => id === viewId);
  useEffect(() => {
    if (view) openView(view);
    else if (supplier && !layer && isInScope) {
      const ids = supplier.split(',');
      currentFilter.set({ ...DEFAULT_FILTER, supplier: ids });
      mapRequest.set({ suppliers: ids });
      travelTo(null);
    } else return;
    navigate('situations', { record }, { replace: true });
  }, [supplier, view, record, layer, isInScope]);
}

function useZoomToOpened(record: SelectedRecord | undefined, key: number | undefined): void {
  useEffect(() => {
    if (!record || record.row.key !== key || key === chosenKey) return;
    chosenKey = key;
    zoomToRecord(record);
  }, [record, key]);
}

/** The suppliers whose records have been in sight, or were there at the start. */
let knownSuppliers: Set<string> | undefined;

/** A supplier that has just been added may lie far from what the map shows. */
function useZoomToNewSuppliers(
  { loading, suppliers, shownSuppliers, time }: SituationsViewModel,
  isChosen: boolean,
): void {
  useEffect(() => {
    if (loading || time.playback) return;
    knownSuppliers ??= new Set(
      suppliers.filter(({ lastSuccess }) => lastSuccess !== null).map(({ supplier }) => supplier.id),
    );
    const added = shownSuppliers.filter(({ supplier }) => !knownSuppliers?.has(supplier.id));
    const ids = added.map(({ supplier }) => supplier.id);
    for (const id of ids) knownSuppliers.add(id);
    if (ids.length > 0 && isChosen) mapRequest.set({ suppliers: ids });
  }, [loading, suppliers, shownSuppliers]);
}

function useViewParts(role: LayerRole, time: ViewTime): ViewParts {
  const model = useSituationsViewModel(time);
  const { record, alert } = useRoute('situations');
  const showsLog = useCell(isLogOpen) && !model.time.playback;
  const key = record && /^\d+$/.test(record) ? Number(record) : undefined;
  const selection = useSelection(key, model);
  useOwnScope(selection.history?.[0]?.key === key ? selection.history?.[0]?.supplierId : undefined);
  useFilterOfScope(currentFilter, DEFAULT_FILTER);
  useZoomToNewSuppliers(model, role === 'chosen');
  useFilterFromAddress();
  useZoomToOpened(selection.record, key);
  useKeys({ escape: () => select(undefined) });

  const { shown, stale, filter, loading, busy, doubtPeriods } = model;
  const startTimes = useMemo(() => shown.filter(({ row }) => row.state === 'live').map(({ start }) => start), [shown]);
  return {
    loading,
    layer: useRecordLayer({
      entries: shown,
      selected: selection.record,
      stale,
      area: filter.area,
      zone: filter.zone,
      isBackground: role !== 'chosen',
      onSelect: select,
    }),
    notices: (
      <>
        <DrawingBar />
        {alert && <NewAlertDialog model={model} onClose={() => select(key)} />}
        <MapNotices model={model} things="records" onlyWarnings={role !== 'chosen'} />
        {role !== 'chosen' && <HiddenRecordsNotice model={model} />}
      </>
    ),
    count: model.listed.length,
    timeline: { time, startTimes, busy, doubtPeriods },
    filters: <FilterBar model={model} />,
    list: showsLog ? (
      <ChangeLog model={model} onSelect={select} />
    ) : (
      <RecordList model={model} selectedKey={key} onSelect={select} />
    ),
    detail: key !== undefined && <RecordDetail selection={selection} model={model} onSelect={select} />,
  };
}

export const situations: PublicationUi = {
  name: 'situations',
  title: 'Situations',
  icon: TriangleAlert,
  prefetch: prefetchRows,
  useViewParts,
};
