import './record-detail.css';
import { CircleDashed, Clock, Crosshair, History, MapPin, X } from 'lucide-react';
import { type ReactElement, Suspense, useMemo } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import { describeValidity } from '../../../shared/datex/validity/describe.ts';
import { placeOf } from '../../../shared/publications/situations/filter/place.ts';
import { lazyComponent } from '../../platform/lazy-component.ts';
import { Badge } from '../../ui/badge.tsx';
import { IconButton } from '../../ui/button.tsx';
import { ErrorBoundary } from '../../ui/error-boundary.tsx';
import { formatDateTime, formatTime } from '../../ui/format.ts';
import { EmptyState, ErrorState, LoadingState } from '../../ui/states.tsx';
import { Caveats } from './caveats.tsx';
import { END_REASON_LABELS, SEVERITY_LABELS, SEVERITY_TONES, STATUS_LABELS, STATUS_TONES } from './labels.ts';
import { zoomToRecord } from './map/zoom.ts';
import { RecordSymbol } from './symbol.tsx';
import type { SelectedRecord, Selection } from './use-selection.ts';
import type { SituationsViewModel } from './view-model.ts';

// The tabs bring the XML editor and the rules with them, which the first map should not wait for.
const RecordTabs = lazyComponent(async () => (await import('./record-tabs.tsx')).RecordTabs);

function whenInWords({ row, status }: SelectedRecord, at: Time): string {
  if (row.state === 'live') return describeValidity(row.summary.validity, at);
  return `${STATUS_LABELS[status]} ${formatTime(row.since, at, 'minutes')}, ${END_REASON_LABELS[row.endReason ?? 'stated']}`;
}

function Heading({ record, model }: { record: SelectedRecord; model: SituationsViewModel }): ReactElement {
  const { row, status } = record;
  const { kind, severity, what } = row.summary;
  const where = placeOf(row.summary);
  const at = model.momentOf(row);
  const when = useMemo(() => whenInWords(record, at), [record, at]);
  return (
    <div className="record-heading">
      <RecordSymbol kind={kind} severity={severity} inactive={status !== 'active'} size={36} />
      <h2>{what}</h2>
      <MapPin size={14} aria-hidden />
      <p className={where ? undefined : 'muted'}>{where ?? 'No road or place name given'}</p>
      <Clock size={14} aria-hidden />
      <p>{when}</p>
      <div className="row wrap">
        <Badge tone={STATUS_TONES[status]}>{STATUS_LABELS[status]}</Badge>
        <Badge tone={SEVERITY_TONES[severity]}>{`Severity: ${SEVERITY_LABELS[severity].toLowerCase()}`}</Badge>
        {row.summary.approximate && <Badge icon={CircleDashed}>Approximate place</Badge>}
        <Caveats row={row} model={model} />
      </div>
    </div>
  );
}

interface RecordDetailProps {
  selection: Selection;
  model: SituationsViewModel;
  onSelect(key: number | undefined): void;
}

function Content({ selection: { record, history, error }, model, onSelect }: RecordDetailProps): ReactElement {
  if (error) return <ErrorState title="This record cannot be shown" error={error} />;
  if (!history?.[0]) return <LoadingState />;
  if (!record)
    return (
      <EmptyState icon={History} title="Not known at this moment">
        This record was first received on {formatDateTime(history[0].since)}.
      </EmptyState>
    );
  return (
    <>
      <Heading record={record} model={model} />
      <Suspense fallback={<LoadingState />}>
        <RecordTabs record={record} history={history} model={model} onSelect={onSelect} />
      </Suspense>
    </>
  );
}

export function RecordDetail(props: RecordDetailProps): ReactElement {
  const { record } = props.selection;
  return (
    <section className="pane record-detail" aria-label="Details">
      <div className="record-actions">
        {record?.row.summary.anchor && (
          <IconButton icon={Crosshair} label="Zoom to this record" onClick={() => zoomToRecord(record)} />
        )}
        <IconButton icon={X} label="Close the details" onClick={() => props.onSelect(undefined)} />
      </div>
      <ErrorBoundary>
        <Content {...props} />
      </ErrorBoundary>
    </section>
  );
}
