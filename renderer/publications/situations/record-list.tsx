import { ListTree, MapPinOff } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { STATUSES } from '../../../shared/model/record.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import { DEFAULT_FILTER, type Filter } from '../../../shared/publications/situations/filter/filter.ts';
import { groupBySituation, type Order } from '../../../shared/publications/situations/filter/order.ts';
import { commentsIn } from '../../../shared/publications/situations/reading/comments.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { type Option, Select } from '../../ui/fields.tsx';
import { formatCount, plural } from '../../ui/format.ts';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { zoomToRecord } from '../../widgets/map/map-surface.ts';
import { Caveats } from './caveats.tsx';
import { EmptyList } from './empty-list.tsx';
import { SEVERITY_LABELS, STATUS_LABELS, whenInBrief } from './labels.ts';
import { RecordSymbol } from './symbol.tsx';
import { useLanguage } from './use-language.ts';
import { usePlace } from './use-place.ts';
import { changeFilter, currentFilter, currentOrder, type Desk } from './view-model.ts';

const ORDERS: Option<Order>[] = [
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

function RecordLine({ line, branch, desk }: { line: Entry; branch?: Branch; desk: Desk }): ReactElement {
  const { row, status } = line;
  const { kind, severity, what, where, comments, id } = row.summary;
  const place = usePlace(row.summary);
  const comment = commentsIn(comments, useLanguage())[0]?.text;
  const words = (where ? place : [place, comment].filter(Boolean).join(' · ')) || id;
  const at = desk.momentOf(row);
  // Once a minute is enough: finding the next of a year's nights is too much for each tick of each row.
  const when = useMemo(() => whenInBrief(line, at), [line, Math.floor(at / 60_000)]);
  const age = at - line.start;
  return (
    <>
      {branch && <span className="record-branch" data-branch={branch} />}
      <RecordSymbol kind={kind} severity={severity} hollow={status !== 'active'} size={branch ? 24 : 30} />
      <span className="record-line">
        <span className="row">
          <span className="truncate record-what">{what}</span>
          {status === 'active' && age >= 0 && age < NEW_FOR_MS && (
            <Badge tone="ok" title="Began in the last five minutes">
              New
            </Badge>
          )}
          <Caveats row={row} desk={desk} />
          {severity !== 'unknown' && (
            <span className="record-aside" data-severity={severity}>
              {SEVERITY_LABELS[severity]}
            </span>
          )}
        </span>
        <span className="row muted small">
          <span className="truncate" title={words}>
            {words}
          </span>
          <span className="record-aside numeric">
            {status !== 'active' && <strong>{STATUS_LABELS[status]} </strong>}
            {when}
          </span>
        </span>
      </span>
    </>
  );
}

function ListFooter({ desk: { all, shown, unplaced } }: { desk: Desk }): ReactElement {
  const isAllOver = shown.length === 0 && all.every(({ row }) => row.state !== 'live');
  const onlyUnplaced = useCell(currentFilter).position.join() === 'unplaced';
  return (
    <div className="record-list-footer">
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
  desk: Desk;
  selectedKey: number | undefined;
  onSelect(key: number): void;
}

export function RecordList({ desk, selectedKey, onSelect }: RecordListProps): ReactElement {
  const { listed, loading, busy } = desk;
  const grouping = useCell(isGrouped);
  const { grouped, situations } = useMemo(() => groupBySituation(listed), [listed]);
  const lines = grouping ? grouped : listed;
  return (
    <section className="pane" aria-label="List" aria-busy={loading || busy}>
      <div className="record-list-header">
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
        <EmptyList desk={desk} />
      ) : (
        <VirtualList
          label="Records"
          items={lines}
          keyOf={keyOf}
          rowHeight={50}
          selectedKey={selectedKey}
          onSelect={(line) => onSelect(keyOf(line))}
          onActivate={zoomToRecord}
        >
          {(line, index) => (
            <RecordLine line={line} branch={grouping ? branchAt(lines, index) : undefined} desk={desk} />
          )}
        </VirtualList>
      )}
      {desk.all.length > 0 && <ListFooter desk={desk} />}
    </section>
  );
}
