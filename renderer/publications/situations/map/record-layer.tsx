import type { Geometry } from 'geojson';
import { type ReactElement, useCallback, useLayoutEffect, useMemo, useState } from 'react';
import type { Zone } from '../../../../shared/locations/zone.ts';
import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import type { Area } from '../../../../shared/publications/situations/filter/filter.ts';
import { sortEntries } from '../../../../shared/publications/situations/filter/order.ts';
import { placeOf } from '../../../../shared/publications/situations/filter/place.ts';
import { useCell } from '../../../platform/cell.ts';
import { plural } from '../../../ui/format.ts';
import type { LayerContext, MapLayer } from '../../../widgets/map/layer.ts';
import { type MapState, showArea } from '../../../widgets/map/map-state.ts';
import { LISTED_IN_TIP, MapTip } from '../../../widgets/map/map-tip.tsx';
import { paintArea } from '../../../widgets/map/paint-area.ts';
import { paintZone } from '../../../widgets/map/paint-zone.ts';
import { usePointer } from '../../../widgets/map/pointer.ts';
import { pixelOf, positionOf } from '../../../widgets/map/viewport.ts';
import { RecordSymbol } from '../symbol.tsx';
import { type Cluster, clusterAt, clustersOf, isOneSpot } from './clusters.ts';
import { briefLegend, fullLegend } from './legend.tsx';
import { paintDetour } from './paint-detour.ts';
import { paintCluster, paintSelection, paintSmall } from './paint-marks.ts';
import { paintShape, shapeAt, shapeOf } from './shapes.ts';
import { useDetours, useShapes } from './use-shapes.ts';
import { addPoint, DrawingCross, drawing } from './zone-drawing.tsx';
import { areaOfEntries } from './zoom.ts';

interface RecordLayerProps {
  entries: readonly Entry[];
  /** Drawn above all else, also when the filter hides it. */
  selected?: Entry & { geometry: Geometry | null };
  stale: ReadonlySet<string>;
  /** The area that the filter keeps to. */
  area?: Area;
  zone?: Zone;
  /** Another layer is listed, so only accidents and urgent records keep their size and take clicks. */
  isBackground: boolean;
  onSelect(key: number): void;
}

function TipLine({ row: { summary }, status }: Entry): ReactElement {
  return (
    <div className="row">
      <RecordSymbol kind={summary.kind} severity={summary.severity} inactive={status !== 'active'} size={20} />
      <span className="truncate">
        <strong>{summary.what}</strong> <span className="muted">{placeOf(summary)}</span>
      </span>
    </div>
  );
}

function ClusterTip({ cluster, mapState }: { cluster: Cluster; mapState: MapState }): ReactElement {
  const listed = useMemo(() => sortEntries(cluster.entries, 'priority').slice(0, LISTED_IN_TIP), [cluster]);
  return (
    <MapTip at={cluster} mapState={mapState} count={cluster.entries.length}>
      {listed.map((entry) => (
        <TipLine key={entry.row.key} {...entry} />
      ))}
    </MapTip>
  );
}

const staysLarge = ({ urgent, row }: Entry): boolean => urgent || row.summary.kind === 'accident';

function RecordLayer(props: RecordLayerProps & LayerContext<Cluster>): ReactElement {
  const { mapState, canvas, palette, marks, entries, selected, stale, area, zone, isBackground, onSelect } = props;
  const clusters = useMemo(
    () => (isBackground ? marks.filter((mark) => mark.entries.some(staysLarge)) : marks),
    [marks, isBackground],
  );
  const { map, viewport } = mapState;
  const shapes = useShapes(entries, viewport);
  const detours = useDetours(entries, selected, viewport);
  const draft = useCell(drawing)?.zone;
  const [hovered, setHovered] = useState<Cluster>();

  useLayoutEffect(() => {
    const paint = { context: canvas(viewport), palette, stale };
    if (area) paintArea(paint, viewport, area);
    if (zone && !draft) paintZone(paint, viewport, zone, false);
    if (draft) paintZone(paint, viewport, draft, true);
    for (const { geometry, selected } of detours) paintDetour(paint, viewport, geometry, selected);
    for (const shape of shapes.toReversed()) paintShape(paint, shape, false);
    if (selected?.geometry) paintShape(paint, shapeOf(selected, selected.geometry, viewport), true);
    if (isBackground) for (const mark of marks) paintSmall(paint, mark);
    for (const cluster of clusters.toReversed()) paintCluster(paint, cluster);
    if (!selected?.row.summary.anchor) return;
    const symbol = clusters.find(
      (mark) => mark.asSymbol && mark.entries.some(({ row }) => row.key === selected.row.key),
    );
    const isItsOwn = symbol && isOneSpot(symbol);
    paintSelection(paint, isItsOwn ? symbol : pixelOf(viewport, selected.row.summary.anchor), selected);
  }, [canvas, viewport, palette, stale, area, zone, draft, detours, shapes, marks, clusters, isBackground, selected]);

  usePointer(props.pointer, {
    hover(pixel) {
      const cluster = pixel && clusterAt(clusters, pixel);
      setHovered(cluster);
      return !!cluster && !draft;
    },
    /** Zooms in on records that zooming can separate. Those on one spot are selected in turn. */
    click(pixel) {
      if (draft) {
        addPoint(positionOf(viewport, pixel));
        return true;
      }
      const cluster = clusterAt(clusters, pixel);
      const spread =
        cluster && !isOneSpot(cluster) && viewport.zoom < map.getMaxZoom() && areaOfEntries(cluster.entries);
      if (spread) {
        showArea(map, spread, Math.min(map.getMaxZoom(), viewport.zoom + 4));
        return true;
      }
      const stacked = sortEntries(cluster?.entries ?? [], 'priority');
      const next = stacked[stacked.findIndex(({ row }) => row.key === selected?.row.key) + 1] ?? stacked[0];
      const chosen = next ?? shapeAt(shapes, pixel)?.entry;
      if (chosen) onSelect(chosen.row.key);
      return !!chosen;
    },
  });

  const inView = marks.reduce((sum, cluster) => sum + cluster.entries.length, 0);
  return (
    <>
      <p
        className="visually-hidden"
        data-detours={detours.length || undefined}
        data-marks={marks.length || undefined}
      >{`${plural(inView, 'record')} in and around the part of the map shown. The list holds them all.`}</p>
      {draft && <DrawingCross map={map} />}
      {hovered && clusters.includes(hovered) && <ClusterTip cluster={hovered} mapState={mapState} />}
    </>
  );
}

export function useRecordLayer(props: RecordLayerProps): MapLayer<Cluster> {
  const { entries, selected } = props;
  return {
    name: 'records',
    marksIn: useCallback((viewport) => clustersOf(entries, viewport), [entries]),
    areaOf: useCallback(
      (ids) => areaOfEntries(entries.filter(({ supplierId }) => ids?.includes(supplierId) ?? true)),
      [entries],
    ),
    selectedAt: selected?.row.summary.anchor,
    selectedArea: selected?.row.summary.detourBounds,
    render: (context) => <RecordLayer {...props} {...context} />,
    legend: { full: fullLegend, brief: briefLegend },
  };
}
