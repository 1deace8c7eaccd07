import { CalendarX, CircleCheck, FileUp, History, Plus, RadioTower, SearchX, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { STATUSES } from '../../../shared/model/record.ts';
import { DEFAULT_FILTER, includesEnded, isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import { useCell } from '../../platform/cell.ts';
import { navigate } from '../../platform/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { formatDateTime, plural } from '../../ui/format.ts';
import { EmptyState, ErrorState, LoadingState } from '../../ui/states.tsx';
import { mapRequest } from '../../widgets/map/map-state.ts';
import { chooseFiles } from '../../widgets/open-files.ts';
import { changeFilter, currentFilter, type SituationsViewModel } from './view-model.ts';

function showEveryStatus(): void {
  changeFilter({ status: [...STATUSES] });
}

function showAndFit(): void {
  showEveryStatus();
  mapRequest.set({});
}

/** Says why there is nothing in the list, and what to do about it. */
export function EmptyList({ model }: { model: SituationsViewModel }): ReactElement {
  const { all, suppliers, doubted, time, loading, error, retry } = model;
  const filter = useCell(currentFilter);
  const everyStatus = filter.status.length % STATUSES.length !== 0 && (
    <Button onClick={showEveryStatus}>Show every status</Button>
  );
  if (error) return <ErrorState title="The records could not be loaded" error={error} onRetry={retry} />;
  if (loading) return <LoadingState label="Loading the records…" />;
  if (suppliers.length === 0 && !time.playback) {
    const actions = (
      <>
        <Button variant="primary" icon={Plus} onClick={() => navigate('suppliers', { add: 1 })}>
          Add a supplier
        </Button>
        <Button icon={FileUp} onClick={chooseFiles}>
          Open files
        </Button>
      </>
    );
    return (
      <EmptyState icon={RadioTower} title="No supplier yet" actions={actions}>
        Connect a DATEX II feed, or drop files anywhere on this window. What you have opened is under{' '}
        <a href={routeTo('recordings')}>Recordings</a>.
      </EmptyState>
    );
  }
  const live = all.filter(
    ({ row, supplierId }) =>
      row.state === 'live' && (filter.supplier.length === 0 || filter.supplier.includes(supplierId)),
  );
  const isFiltered = live.length > 0 && !isSameFilter({ ...filter, supplier: [] }, DEFAULT_FILTER);
  const reset = <Button onClick={() => currentFilter.set(DEFAULT_FILTER)}>Reset the filters</Button>;
  const emptied = doubted.find(({ overview }) => !live.some(({ supplierId }) => supplierId === overview.supplier.id));
  const doubt = emptied ?? (isFiltered ? undefined : doubted[0]);
  if (doubt) {
    const { id, name } = doubt.overview.supplier;
    const actions = (
      <>
        <Button onClick={() => navigate('suppliers', { supplier: id })}>See the supplier</Button>
        {isFiltered ? reset : everyStatus}
      </>
    );
    return (
      <EmptyState icon={TriangleAlert} tone="warning" title="Records may be missing" actions={actions}>
        {name} {time.mode === 'past' ? 'was' : 'is'} in doubt. {doubt.reason}
      </EmptyState>
    );
  }
  if (time.mode === 'past' && all.length === 0) {
    return (
      <EmptyState icon={History} title="Nothing was known then">
        {time.earliest !== null && `The history starts on ${formatDateTime(time.earliest)}.`}
      </EmptyState>
    );
  }
  if (live.length > 0 && !isFiltered) {
    const title =
      live.length === 1 ? 'The only record has expired' : `All ${plural(live.length, 'record')} have expired`;
    const actions = (
      <>
        <Button variant="primary" onClick={showAndFit}>
          {live.length === 1 ? 'Show it' : 'Show them'}
        </Button>
        {filter.supplier.length > 0 && reset}
      </>
    );
    return (
      <EmptyState icon={CalendarX} title={title} actions={actions}>
        Expired records are hidden by default.
      </EmptyState>
    );
  }
  const mayMatch = all.some(({ row }) => row.state === 'live' || includesEnded(filter));
  if (mayMatch && !isSameFilter(filter, DEFAULT_FILTER)) {
    return (
      <EmptyState
        icon={SearchX}
        title="No record matches"
        actions={
          <>
            {reset}
            {everyStatus}
          </>
        }
      >
        The search and the filters leave nothing.
      </EmptyState>
    );
  }
  if (!time.playback && suppliers.every(({ lastSuccess }) => lastSuccess === null)) {
    const actions = <Button onClick={() => navigate('suppliers')}>See the suppliers</Button>;
    return (
      <EmptyState icon={RadioTower} title="Nothing received yet" actions={actions}>
        No supplier has delivered so far.
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={CircleCheck} title="No current records" actions={everyStatus}>
      Records that have ended or expired are hidden.
    </EmptyState>
  );
}
