import { useQuery } from '@tanstack/react-query';
import { Clock, Crosshair, MapPin, SearchX, X } from 'lucide-react';
import { type ReactElement, Suspense } from 'react';
import { bearingFromCity } from '../../../../shared/locations/cities.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import { lazyComponent } from '../../../platform/lazy-component.ts';
import { IconButton } from '../../../ui/button.tsx';
import { ErrorBoundary } from '../../../ui/error-boundary.tsx';
import { formatRelative, formatTime } from '../../../ui/format.ts';
import { EmptyState, Loaded, LoadingState } from '../../../ui/states.tsx';
import { anchorOf, type Entry, isPlaced, keyOfRow } from '../entries.ts';
import { ItemCaveats, zoomToEntry } from '../item-table.tsx';
import { StateDot } from '../legend.tsx';
import { withUnit } from '../values.ts';
import type { ItemsViewModel } from '../view-model.ts';

// The tabs bring the rules' descriptions with them, which the first map should not wait for.
const ItemTabs = lazyComponent(async () => (await import('./item-tabs.tsx')).ItemTabs);

interface ItemDetailProps {
  model: ItemsViewModel;
  /** `SUPPLIER/KEY`, and the entry that holds that item at the moment shown. */
  itemKey: string;
  entry: Entry | undefined;
  onSelect(key: string | undefined): void;
}

function Heading({ entry, model, unplaced }: { entry: Entry; model: ItemsViewModel; unplaced?: string }): ReactElement {
  const { place, state, text, value } = entry;
  const { icon: Icon } = model.style;
  const anchor = anchorOf(place);
  const where = [place.rows[0].road, anchor && bearingFromCity(anchor)].filter(Boolean).join(' · ');
  const at = model.momentOf(place.supplierId);
  const before = Object.hasOwn(model.frozen, place.supplierId) ? ' before it was published' : ' ago';
  const reading = text ?? (value === null ? state.label : withUnit(value, model.colouring));
  return (
    <div className="record-heading">
      <span className="item-icon">
        <Icon size={18} aria-hidden />
      </span>
      <h2>{place.name}</h2>
      {(where || !anchor) && (
        <>
          <MapPin size={14} aria-hidden />
          <p className={anchor ? undefined : 'muted'}>{anchor ? where : (unplaced ?? 'No position')}</p>
        </>
      )}
      {place.updated !== null && (
        <>
          <Clock size={14} aria-hidden />
          <p>
            {formatTime(place.updated, model.time.now)}
            {Math.abs(at - place.updated) >= 1000 && (
              <span className="muted">, {formatRelative(place.updated, at).replace(' ago', before)}</span>
            )}
          </p>
        </>
      )}
      <div className="row wrap">
        <span className="item-reading row">
          <StateDot state={state} />
          {reading}
          {model.colouring.unit === undefined && typeof value === 'number' && (
            <span className="muted">{model.colouring.title.toLowerCase()}</span>
          )}
        </span>
        <ItemCaveats entry={entry} model={model} />
      </div>
    </div>
  );
}

function Content({ model, itemKey, entry, onSelect }: ItemDetailProps & { entry: Entry }): ReactElement {
  const { style, time, colouring, suppliers } = model;
  const { rows } = entry.place;
  const { supplierId, key } = rows.find((row) => keyOfRow(row) === itemKey) ?? rows[0];
  const query = { supplier: supplierId, key, asOf: time.asOf?.toString() };
  const item = useQuery({
    queryKey: ['items', 'item', style.layer.name, query],
    queryFn: () => unwrap(api.layers[':layer'].item.$get({ param: { layer: style.layer.name }, query })),
    placeholderData: (previous) => previous,
    gcTime: 0,
  });
  return (
    <>
      <Heading entry={entry} model={model} unplaced={item.data?.unplaced} />
      <Loaded query={item}>
        {({ findings, ...item }) => (
          <Suspense fallback={<LoadingState />}>
            <ItemTabs
              Overview={style.Overview}
              findings={findings}
              supplierName={suppliers.find(({ supplier }) => supplier.id === supplierId)?.supplier.name}
              overview={{
                item,
                rows,
                layer: style.layer,
                colouring,
                at: model.momentOf(supplierId),
                onSelect: (row) => onSelect(keyOfRow(row)),
              }}
            />
          </Suspense>
        )}
      </Loaded>
    </>
  );
}

export function ItemDetail(props: ItemDetailProps): ReactElement {
  const { model, entry, onSelect } = props;
  const missing = model.loading ? (
    <LoadingState />
  ) : (
    <EmptyState icon={SearchX} title="Not known at this moment">
      Its supplier {model.time.asOf !== undefined ? 'did not list it then' : 'no longer lists it'}.
    </EmptyState>
  );
  return (
    <section className="pane record-detail" aria-label="Details">
      <div className="record-actions">
        {entry && isPlaced(entry.place) && (
          <IconButton icon={Crosshair} label={`Zoom to this ${model.noun}`} onClick={() => zoomToEntry(entry)} />
        )}
        <IconButton icon={X} label="Close the details" onClick={() => onSelect(undefined)} />
      </div>
      <ErrorBoundary key={entry?.place.key}>{entry ? <Content {...props} entry={entry} /> : missing}</ErrorBoundary>
    </section>
  );
}
