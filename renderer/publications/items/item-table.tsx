import { ArrowDown, ArrowUp, History, Inbox, MapPinOff, SearchX } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { useCell } from '../../platform/cell.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Select } from '../../ui/fields.tsx';
import { formatCount, plural } from '../../ui/format.ts';
import { EmptyState, ErrorState, LoadingState } from '../../ui/states.tsx';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { mapRequest } from '../../widgets/map/map-state.ts';
import type { Column } from './columns.ts';
import { type Entry, isPlaced, NO_FILTER } from './entries.ts';
import { StateDot, titleOf } from './legend.tsx';
import { areaOfPlaces } from './map/marks.ts';
import { OUT_OF_DATE } from './style.ts';
import type { ItemsViewModel } from './view-model.ts';

/** What a row takes beside its columns, and between two of them. */
const [MARGINS, GAP] = [44, 8];

const keyOf = ({ place }: Entry): string => place.key;

export const zoomToEntry = ({ place }: Entry): void => mapRequest.set(areaOfPlaces([place]) ?? null);

function columnsWithin(width: number, columns: Column[]): Column[] {
  let used = MARGINS;
  return columns.filter((column, index) => {
    used += column.width + GAP;
    return index < 2 || used <= width;
  });
}

export function ItemCaveats({ entry, model }: { entry: Entry; model: ItemsViewModel }): ReactElement {
  const { place, state } = entry;
  const isDemoAmongReal =
    model.shownSuppliers.length > 1 &&
    model.shownSuppliers.some(({ supplier }) => supplier.demo && supplier.id === place.supplierId);
  return (
    <>
      {isDemoAmongReal && <Badge tone="info">Demo</Badge>}
      {(state === OUT_OF_DATE || model.stale.has(place.supplierId)) && (
        <Badge
          tone="warning"
          title={state === OUT_OF_DATE ? 'Its last value is too old to rely on' : 'Its supplier is paused or in doubt'}
        >
          Stale?
        </Badge>
      )}
      {!isPlaced(place) && <MapPinOff className="muted" size={13} role="img" aria-label="No position" />}
    </>
  );
}

function ItemLine({ entry, columns, model }: { entry: Entry; columns: Column[]; model: ItemsViewModel }): ReactElement {
  const at = model.momentOf(entry.place.supplierId);
  return (
    <>
      <StateDot state={entry.state} />
      <span className="row fill item-name">
        <span className="item-text" title={entry.place.name}>
          {entry.place.name}
        </span>
        <ItemCaveats entry={entry} model={model} />
      </span>
      {columns.slice(1).map(({ name, title, width, isNumeric, textOf }) => (
        <span key={name} className="item-cell" data-column={name} data-numeric={isNumeric} style={{ width }}>
          <span className="visually-hidden">{title}: </span>
          <span className="item-text" title={textOf(entry, at)}>
            {textOf(entry, at)}
          </span>
        </span>
      ))}
    </>
  );
}

/** A click sorts upwards, a second downwards, and a third returns to the order of the legend. */
function Header({ columns, model: { choices } }: { columns: Column[]; model: ItemsViewModel }): ReactElement {
  const order = useCell(choices.order);
  return (
    <div className="list-header item-header row">
      {columns.map((column, index) => {
        const { name, title, unit, width, isNumeric } = column;
        const isSorted = order?.column === name;
        const Arrow = order?.descending ? ArrowDown : ArrowUp;
        const direction = isSorted ? `, ${order.descending ? 'descending' : 'ascending'}` : '';
        return (
          <button
            key={name}
            type="button"
            className={index === 0 ? 'fill' : 'item-cell'}
            data-numeric={isNumeric}
            style={index === 0 ? undefined : { width }}
            title={titleOf(column)}
            aria-label={`Sort by ${title}${unit ? ` ${unit}` : ''}${direction}`}
            onClick={() =>
              choices.order.set(isSorted && order.descending ? undefined : { column: name, descending: isSorted })
            }
          >
            {isSorted && <Arrow size={12} aria-hidden />}
            <span>
              {title}
              {unit && (
                <>
                  {' '}
                  <small>{unit}</small>
                </>
              )}
            </span>
          </button>
        );
      })}
    </div>
  );
}

function EmptyTable({ model }: { model: ItemsViewModel }): ReactElement {
  const { all, noun, time, loading, error, retry, choices } = model;
  if (error) return <ErrorState title="This layer could not be loaded" error={error} onRetry={retry} />;
  if (loading) return <LoadingState />;
  if (all.length === 0 && time.asOf !== undefined) return <EmptyState icon={History} title="Nothing was known then" />;
  if (all.length === 0) {
    return (
      <EmptyState icon={Inbox} title={`No supplier sends ${noun}s`}>
        {!time.playback && (
          <>
            Files that you have opened or imported are under <a href={routeTo('recordings')}>Recordings</a>.
          </>
        )}
      </EmptyState>
    );
  }
  const reset = <Button onClick={() => choices.filter.set(NO_FILTER)}>Reset the filters</Button>;
  return (
    <EmptyState icon={SearchX} title={`No ${noun} matches`} actions={reset}>
      The search and the filters leave nothing.
    </EmptyState>
  );
}

function Footer({ model: { all, shown, unplaced, filter, choices } }: { model: ItemsViewModel }): ReactElement {
  return (
    <div className="record-list-footer row muted small">
      <span>{formatCount(shown.length - unplaced)} on the map</span>
      {(unplaced > 0 || filter.onlyUnplaced) && (
        <Button
          size="small"
          variant="ghost"
          icon={MapPinOff}
          aria-pressed={!!filter.onlyUnplaced}
          onClick={() => choices.filter.set({ ...filter, onlyUnplaced: !filter.onlyUnplaced })}
        >
          {formatCount(unplaced)} without a position
        </Button>
      )}
      {all.length > shown.length && (
        <Button size="small" variant="ghost" className="record-aside" onClick={() => choices.filter.set(NO_FILTER)}>
          {formatCount(all.length - shown.length)} filtered out
        </Button>
      )}
    </div>
  );
}

interface ItemTableProps {
  model: ItemsViewModel;
  selected: Entry | undefined;
  onSelect(key: string): void;
}

export function ItemTable({ model, selected, onSelect }: ItemTableProps): ReactElement {
  const { style, choices, shown, noun, colouring, colourings, loading, busy } = model;
  const [width, setWidth] = useState(0);
  const measure = useCallback((pane: HTMLElement) => {
    const observer = new ResizeObserver(() => setWidth(pane.clientWidth));
    setWidth(pane.clientWidth);
    observer.observe(pane);
    return () => observer.disconnect();
  }, []);
  const columns = columnsWithin(width, model.columns);
  const members = style.groupNoun ? shown.reduce((sum, { place }) => sum + place.rows.length, 0) : 0;
  function colourBy(name: string): void {
    choices.colouring.set(name);
    choices.filter.set({ ...choices.filter.get(), state: [] });
  }
  return (
    <section ref={measure} className="pane" aria-label="List" aria-busy={loading || busy}>
      <div className="record-list-header row">
        <h2 className="numeric">{loading ? style.layer.title : plural(shown.length, noun)}</h2>
        <span className="muted small truncate fill">
          {busy ? 'Loading…' : members > 0 && plural(members, style.layer.noun)}
        </span>
        {colourings.length > 1 && (
          <Select
            aria-label="Colour by"
            value={colouring.name}
            options={colourings.map(({ name, title }) => ({ value: name, label: title }))}
            onChange={colourBy}
          />
        )}
      </div>
      {shown.length === 0 ? (
        <EmptyTable model={model} />
      ) : (
        <>
          <Header columns={columns} model={model} />
          <VirtualList
            label={style.layer.title}
            className="item-rows"
            items={shown}
            keyOf={keyOf}
            rowHeight={36}
            selectedKey={selected && keyOf(selected)}
            onSelect={(entry) => onSelect(keyOf(entry))}
            onActivate={zoomToEntry}
          >
            {(entry) => <ItemLine entry={entry} columns={columns} model={model} />}
          </VirtualList>
        </>
      )}
      {model.all.length > 0 && <Footer model={model} />}
    </section>
  );
}
