import { ListTree, MapPinOff } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { DAY } from '../../../shared/base/time.ts';
import { STATUSES } from '../../../shared/model/record.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import { DEFAULT_FILTER, type Filter } from '../../../shared/publications/situations/filter/filter.ts';
import { groupBySituation, type SortOrder } from '../../../shared/publications/situations/filter/order.ts';
import { placeOf } from '../../../shared/publications/situations/filter/place.ts';
import { commentsIn } from '../../../shared/publications/situations/reading/comments.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { type Option, Select } from '../../ui/fields.tsx';
import { formatCount, formatDay, plural } from '../../ui/format.ts';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { Caveats } from './caveats.tsx';
import { EmptyList } from './empty-list.tsx';
import { SEVERITY_LABELS, STATUS_LABELS, whenInBrief } from './labels.ts';
import { zoomToRecord } from './map/zoom.ts';
import { RecordSymbol } from './symbol.tsx';
import { useLanguage } from './use-language.ts';
import { changeFilter, currentFilter, currentOrder, type SituationsViewModel } from './view-model.ts';

const ORDERS: Option<SortOrder>[] = [
  { value: 'priority', label: 'By priority' },
  { value: 'newest', label: 'Latest change' },
  { value: 'start', label: 'By start' },
  { value: 'road', label: 'By road' },
];

const NEW_FOR_MS = 5 * 60_000;
const EVERYTHING: Filter = { ...DEFAULT_FILTER, status: [...STATUSES] };

const isGrouped = createCell(true);

/** The record follows another of its situation; `last` closes the group. */
type Branch = 'middle' | 'last';

const keyOf = ({ row }: Entry): number => row.key;

function branchAt(lines: Entry[], index: number): Branch | undefined {
  const situation = lines[index]?.situation;
  if (lines[index - 1]?.situation !== situation) return undefined;
  return lines[index + 1]?.situation === situation ? 'middle' : 'last';
}

function RecordLine({
  line,
  branch,
  model,
}: {
  line: Entry;
  branch?: Branch;
  model: SituationsViewModel;
}): ReactElement {
  const { row, status } = line;
  const { kind, severity, what, where, comments, id } = row.summary;
  const place = placeOf(row.summary);
  const comment = commentsIn(comments, useLanguage())[0]?.text;
  const words = (where ? place : [place, comment].filter(Boolean).join(' · ')) || id;
  const at = model.momentOf(row);
  // Once a minute is enough: finding the next period of a recurring validity is too slow for every tick of every row.
  const brief = useMemo(() => whenInBrief(line, at), [line, Math.floor(at / 60_000)]);
  // A recording's publishers may be years apart, and a bare "until 11:30" would be read as of the day shown.
  const when = model.time.at - at > DAY ? `as of ${formatDay(at, model.time.at)}` : brief;
  const age = at - line.start;
  return (
    <>
      {branch && <span className="record-branch" data-branch={branch} />}
      <RecordSymbol kind={kind} severity={severity} inactive={status !== 'active'} size={branch ? 24 : 30} />
      <span className="record-line fill">
        <span className="row">
          <span className="truncate record-what">{what}</span>
          {status === 'active' && age >= 0 && age < NEW_FOR_MS && (
            <Badge tone="ok" title="Began in the last five minutes">
              New
            </Badge>
          )}
          <Caveats row={row} model={model} />
          {severity !== 'unknown' && (
            <span className="record-aside muted" data-severity={severity}>
              {SEVERITY_LABELS[severity]}
            </span>
          )}
        </span>
        <span className="row muted small record-place">
          <span className="two-lines" title={words}>
            {words}
          </span>
          <span className="record-aside record-when numeric">
            {status !== 'active' && <strong>{STATUS_LABELS[status]} </strong>}
            {when}
          </span>
        </span>
      </span>
    </>
  );
}

function ListFooter({ model: { all, shown, unplaced } }: { model: SituationsViewModel }): ReactElement {
  const isAllOver = shown.length === 0 && all.every(({ row }) => row.state !== 'live');
  const onlyUnplaced = useCell(currentFilter).position.join() === 'unplaced';
  return (
    <div className="record-list-footer row muted small">
      <span>{formatCount(shown.length - unplaced)} on the map</span>
      {(unplaced > 0 || onlyUnplaced) && (
        <Button
          size="small"
          variant="ghost"
          icon={MapPinOff}
          aria-pressed={onlyUnplaced}
          onClick={() => changeFilter({ position: onlyUnplaced ? [] : ['unplaced'] })}
        >
          {formatCount(unplaced)} without a position
        </Button>
      )}
      {all.length > shown.length && (
        <Button
          size="small"
          variant="ghost"
          className="record-aside"
          title="Show every record"
          onClick={() => currentFilter.set(EVERYTHING)}
        >
          {formatCount(all.length - shown.length)} {isAllOver ? 'ended' : 'filtered out'}
        </Button>
      )}
    </div>
  );
}

interface RecordListProps {
  model: SituationsViewModel;
  selectedKey: number | undefined;
  onSelect(key: number): void;
}

export function RecordList({ model, selectedKey, onSelect }: RecordListProps): ReactElement {
  const { listed, loading, busy } = model;
  const grouping = useCell(isGrouped);
  const { grouped, situations } = useMemo(() => groupBySituation(listed), [listed]);
  const lines = grouping ? grouped : listed;
  return (
    <section className="pane" aria-label="List" aria-busy={loading || busy}>
      <div className="record-list-header row">
        <h2 className="numeric">{loading ? 'Records' : plural(listed.length, 'record')}</h2>
        <span className="muted small truncate fill">
          {busy ? 'Loading…' : listed.length > 0 && plural(situations, 'situation')}
        </span>
        <Select aria-label="Order" value={useCell(currentOrder)} options={ORDERS} onChange={currentOrder.set} />
        <IconButton
          size="small"
          icon={ListTree}
          label="Group by situation"
          aria-pressed={grouping}
          onClick={() => isGrouped.set(!grouping)}
        />
      </div>
      {lines.length === 0 ? (
        <EmptyList model={model} />
      ) : (
        <VirtualList
          label="Records"
          items={lines}
          keyOf={keyOf}
          rowHeight={60}
          selectedKey={selectedKey}
          onSelect={(line) => onSelect(keyOf(line))}
          onActivate={zoomToRecord}
        >
          {(line, index) => (
            <RecordLine line={line} branch={grouping ? branchAt(lines, index) : undefined} model={model} />
          )}
        </VirtualList>
      )}
      {model.all.length > 0 && <ListFooter model={model} />}
    </section>
  );
}
