import 'leaflet/dist/leaflet.css';
import './map.css';
import type L from 'leaflet';
import { Minus, Plus, Scan } from 'lucide-react';
import {
  Fragment,
  type ReactElement,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { useCell } from '../../platform/cell.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { IconButton } from '../../ui/button.tsx';
import { useDarkTheme } from '../../ui/use-dark-theme.ts';
import { BaseMap } from './base-map.tsx';
import { boundsOf } from './canvas-pane.ts';
import type { MapLayer } from './layer.ts';
import { Legend } from './legend.tsx';
import { mapRequest, showArea, showPosition, useMapState } from './map-state.ts';
import { type Palette, readPalette } from './palette.ts';
import { type PointerSlot, usePointerOrder } from './pointer.ts';

/** A selected item that lies farther from the middle than this share of the map is brought there. */
const EDGE_SHARE = 0.2;
const SETTLING_MS = 500;
const LARGEST_DOT = 6;

function usePalette(dark: boolean): Palette {
  const [palette, setPalette] = useState(readPalette);
  useEffect(() => {
    // A canvas does not paint again by itself when the theme changes or its font arrives.
    void document.fonts.ready.then(() => setPalette(readPalette()));
  }, [dark]);
  return palette;
}

/** Carries out `mapRequest`. Returns true while a move is pending. */
function useRequests(map: L.Map | undefined, layer: MapLayer): boolean {
  const request = useCell(mapRequest);
  const target = useMemo(
    () => (!request || Array.isArray(request) ? request : (request.position ?? layer.areaOf(request.suppliers))),
    [request, layer.areaOf],
  );
  useLayoutEffect(() => {
    if (!map || !target) return;
    // The pane of details may have opened in this very render.
    map.invalidateSize({ pan: false });
    if ('zoom' in target) showPosition(map, target);
    else showArea(map, target, target[0] < target[2] ? layer.closestZoom : undefined);
    mapRequest.set(null);
  }, [map, target]);
  return !!target;
}

/** Keeps the selected item in sight, without moving one that was clicked on the map from under the pointer. */
function useKeepInView(map: L.Map | undefined, layer: MapLayer | undefined): void {
  const [longitude, latitude] = layer?.selectedAt ?? [];
  const area = layer?.selectedArea;
  useEffect(() => {
    if (!map || longitude === undefined || latitude === undefined) return;
    const place: L.LatLngTuple = [latitude, longitude];
    const keep = (): void => {
      if (area && map.getBounds().contains(place) && map.getBounds().contains(boundsOf(area))) return;
      if (map.getContainer().matches(':focus')) map.panInside(place, { padding: [48, 48], animate: false });
      else if (!map.getBounds().pad(-EDGE_SHARE).contains(place)) map.panTo(place, { animate: false });
    };
    map.invalidateSize({ pan: false });
    keep();
    // The pane of details may take its room a moment after the selection.
    map.on('resize', keep);
    const stop = (): void => void map.off('resize', keep);
    const timer = setTimeout(stop, SETTLING_MS);
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [map, longitude, latitude]);
}

interface LayeredMapProps {
  /** The lowest first. */
  layers: MapLayer[];
  /** The one that the list beside the map shows. */
  chosen: MapLayer;
  loading: boolean;
  /** Along the top edge. */
  banner: ReactNode;
  notices: ReactNode;
}

export function LayeredMap({ layers, chosen, loading, banner, notices }: LayeredMapProps): ReactElement {
  const [mapState, attach] = useMapState(layers.map(({ name }) => name));
  const dark = useDarkTheme();
  const palette = usePalette(dark);
  const { map, viewport } = mapState ?? {};
  const isAboutToMove = useRequests(map, chosen);
  const marks = useMemo(
    () => layers.map((layer) => (viewport && !isAboutToMove ? layer.marksIn(viewport) : [])),
    [viewport, isAboutToMove, ...layers.map(({ marksIn }) => marksIn)],
  );
  const allMarks = useMemo(() => marks.flat().filter(({ radius }) => radius > LARGEST_DOT), [marks]);
  const [slots] = useState(() => layers.map((): PointerSlot => ({})));
  usePointerOrder(map, viewport, slots);
  useKeepInView(
    map,
    layers.findLast(({ selectedAt }) => selectedAt),
  );

  const fit = (): void => mapRequest.set(chosen.areaOf() ?? null);
  useKeys({ f: fit });
  const fitIfOutOfSight = useEffectEvent(
    () => viewport && !mapRequest.get() && chosen.marksIn(viewport).length === 0 && fit(),
  );
  const lastChosen = useRef(chosen.name);
  useEffect(() => {
    if (loading || lastChosen.current === chosen.name) return;
    lastChosen.current = chosen.name;
    fitIfOutOfSight();
  }, [chosen.name, loading]);

  return (
    <section className="map fill" aria-label="Map" data-dark={dark}>
      <div className="map-notices">{notices}</div>
      <div className="map-body fill">
        <div ref={attach} className="map-canvas" role="application" aria-label="Map of the records" />
        {mapState && <BaseMap mapState={mapState} palette={palette} marks={allMarks} loadDetail={!loading} />}
        {mapState?.layerCanvases.map((canvas, index) => (
          <Fragment key={layers[index]?.name}>
            {layers[index]?.render({
              mapState,
              canvas,
              palette,
              marks: marks[index] ?? [],
              pointer: slots[index] ?? {},
            })}
          </Fragment>
        ))}
        <div className="map-top">
          {banner}
          <div className="map-buttons">
            <IconButton icon={Plus} label="Zoom in" onClick={() => map?.zoomIn()} />
            <IconButton icon={Minus} label="Zoom out" onClick={() => map?.zoomOut()} />
            <IconButton icon={Scan} label="Fit the map to the records" onClick={fit} />
          </div>
        </div>
        <Legend layers={layers} chosen={chosen} />
      </div>
    </section>
  );
}
