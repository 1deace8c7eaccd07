import './situations.css';
import { type ReactElement, useEffect } from 'react';
import { DEFAULT_FILTER } from '../../../shared/publications/situations/filter/filter.ts';
import { useSavedViews } from '../../platform/api/use-saved-views.ts';
import { loadTheRest } from '../../platform/lazy-component.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { Split } from '../../ui/split.tsx';
import { SituationMap } from '../../widgets/map/layered-map.tsx';
import { mapRequest, zoomToRecord } from '../../widgets/map/map-surface.ts';
import { travelTo } from '../../widgets/timeline/time-travel.ts';
import { Timeline } from '../../widgets/timeline/timeline.tsx';
import { TravelBanner } from '../../widgets/timeline/travel-banner.tsx';
import { FilterBar } from './filter-bar.tsx';
import { DeskNotices } from './map-notices.tsx';
import { RecordDetail } from './record-detail.tsx';
import { RecordList } from './record-list.tsx';
import { openView } from './saved-views-menu.tsx';
import { type SelectedRecord, useSelection } from './use-selection.ts';
import { currentFilter, type Desk, useDesk } from './view-model.ts';

/** The least that each pane can do with. In a small window the list gives way first. */
const MAP_WIDTH = 280;
const DETAIL_WIDTH = 350;

/** The record last chosen here, as against one that a link or an alert has opened. */
let chosenKey: number | undefined;

function select(key: number | undefined): void {
  chosenKey = key;
  navigate('situations', { record: key }, { replace: true });
}

/** `supplier` and `view` in the address set the filter once, and then leave the address, since the user may go on filtering. */
function useFilterFromAddress(): void {
  const { supplier, view: viewId, record } = useRoute('situations');
  const view = useSavedViews().find(({ id }) => id === viewId);
  useEffect(() => {
    if (view) openView(view);
    else if (supplier) {
      const ids = supplier.split(',');
      currentFilter.set({ ...DEFAULT_FILTER, supplier: ids });
      mapRequest.set({ suppliers: ids });
      travelTo(null);
    } else return;
    navigate('situations', { record }, { replace: true });
  }, [supplier, view, record]);
}

function useZoomToOpened(record: SelectedRecord | undefined, key: number | undefined): void {
  useEffect(() => {
    if (!record || record.row.key !== key || key === chosenKey) return;
    chosenKey = key;
    zoomToRecord(record);
  }, [record, key]);
}

/** The suppliers whose records have been in sight, or were there at the start. */
let familiar: Set<string> | undefined;

/** A supplier that has just been added may lie far from what the map shows. */
function useZoomToNewcomers({ loading, suppliers, inSight }: Desk): void {
  useEffect(() => {
    if (loading) return;
    familiar ??= new Set(
      suppliers.filter(({ lastSuccess }) => lastSuccess !== null).map(({ supplier }) => supplier.id),
    );
    const newcomers = inSight.filter(({ supplier, health }) => health !== 'static' && !familiar?.has(supplier.id));
    const ids = newcomers.map(({ supplier }) => supplier.id);
    for (const id of ids) familiar.add(id);
    if (ids.length > 0) mapRequest.set({ suppliers: ids });
  }, [loading, suppliers, inSight]);
}

export function SituationsView(): ReactElement {
  const desk = useDesk();
  const { record } = useRoute('situations');
  const key = record && /^\d+$/.test(record) ? Number(record) : undefined;
  const selection = useSelection(key, desk);
  useZoomToNewcomers(desk);
  useFilterFromAddress();
  useZoomToOpened(selection.record, key);
  useEffect(() => {
    if (!desk.loading) setTimeout(loadTheRest, 500);
  }, [desk.loading]);
  useKeys({ escape: () => select(undefined) });

  const fromFiles = desk.inSight.length > 0 && desk.inSight.every(({ supplier }) => supplier.id in desk.frozen);
  const mapPane = (
    <div className="pane">
      <SituationMap
        entries={desk.shown}
        selected={selection.record}
        stale={desk.stale}
        loading={desk.loading}
        area={desk.filter.area}
        banner={<TravelBanner time={desk.time} />}
        notices={<DeskNotices desk={desk} />}
        onSelect={select}
      />
      <Timeline
        time={desk.time}
        entries={desk.shown}
        busy={desk.busy}
        fromFiles={fromFiles}
        doubtPeriods={desk.doubtPeriods}
      />
    </div>
  );
  const detail = key !== undefined && <RecordDetail selection={selection} desk={desk} onSelect={select} />;
  const besideList = (
    <Split
      id="situation"
      panes={[
        { id: 'map', minSize: MAP_WIDTH, content: mapPane },
        detail && { id: 'detail', size: 390, minSize: DETAIL_WIDTH, content: detail },
      ]}
    />
  );
  return (
    <div className="pane situations" data-mode={desk.time.mode}>
      <FilterBar desk={desk} />
      <Split
        id="situations"
        panes={[
          {
            id: 'list',
            size: 380,
            minSize: 260,
            content: <RecordList desk={desk} selectedKey={key} onSelect={select} />,
          },
          { id: 'rest', minSize: MAP_WIDTH + DETAIL_WIDTH + 1, content: besideList },
        ]}
      />
    </div>
  );
}
