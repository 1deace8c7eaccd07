import L from 'leaflet';
import { useCallback, useLayoutEffect, useState } from 'react';
import type { Bounds } from '../../../shared/locations/geometry.ts';
import { createCell } from '../../platform/cell.ts';
import { addCanvasPane, boundsOf, type CanvasPane, viewportOf } from './canvas-pane.ts';
import type { Viewport } from './viewport.ts';

const EUROPE = { center: L.latLng(51, 10), zoom: 4 };
/** The built-in map has no streets, so a closer zoom would show no landmarks. */
const CLOSEST_ZOOM = { tiles: 14, builtIn: 11 };
/** Leaves room for the banner above and the legend below. */
const PADDING: L.FitBoundsOptions = { paddingTopLeft: [32, 56], paddingBottomRight: [48, 64] };

/** A Leaflet map with its canvases and its current viewport. */
export interface MapState {
  map: L.Map;
  viewport: Viewport;
  countryCanvas: CanvasPane;
  nameCanvas: CanvasPane;
  /** One for each layer, the lowest first. */
  layerCanvases: CanvasPane[];
}

/** Where the map was when its view was left. */
let lastView = EUROPE;

export const hasTiles = createCell(false);

/** What the map shows, for a filter by area. */
export const visibleArea = createCell<Bounds | undefined>(undefined);

/** By its corner, which stays put while notices and panes come and go. */
interface Position {
  northWest: L.LatLngTuple;
  zoom: number;
}

/** What the map is asked to show: an area, a position, or the items of some suppliers (else of all) as soon as there are any. */
export const mapRequest = createCell<Bounds | { suppliers?: string[]; position?: Position } | null>({});

let shownScope: string | undefined;
const requestsOnReturn = new Map<string | undefined, { position?: Position }>();

/** The live picture and each recording come back where they were left. A new one is fitted to what it holds. */
export function useMapOfScope(recording: string | undefined): void {
  useLayoutEffect(() => {
    if (shownScope === recording) return;
    const area = mapRequest.get() ? undefined : visibleArea.get();
    requestsOnReturn.set(shownScope, { position: area && { northWest: [area[3], area[0]], zoom: lastView.zoom } });
    shownScope = recording;
    mapRequest.set(requestsOnReturn.get(recording) ?? {});
  }, [recording]);
}

export function showPosition(map: L.Map, { northWest, zoom }: Position): void {
  const centre = map.project(northWest, zoom).add(map.getSize().divideBy(2));
  map.setView(map.unproject(centre, zoom), zoom, { animate: false });
}

export function showArea(
  map: L.Map,
  area: Bounds,
  maxZoom: number = CLOSEST_ZOOM[hasTiles.get() ? 'tiles' : 'builtIn'],
): void {
  map.fitBounds(boundsOf(area), { ...PADDING, maxZoom, animate: false });
}

function createMap(container: HTMLElement): L.Map {
  const map = L.map(container, {
    ...lastView,
    minZoom: 3,
    maxZoom: 19,
    zoomSnap: 0.25,
    maxBounds: L.latLngBounds([-85, -200], [85, 200]),
    zoomControl: false,
    attributionControl: false,
  });
  L.control.scale({ imperial: false, position: 'bottomright' }).addTo(map);
  return map;
}

/** Gives the state, and the `ref` for the element that holds the map. The layers are fixed at the first render. */
export function useMapState(layerNames: string[]): [MapState | undefined, (container: HTMLDivElement) => () => void] {
  const [mapState, setMapState] = useState<MapState>();
  const attach = useCallback((container: HTMLDivElement) => {
    const map = createMap(container);
    // Leaflet's tiles lie at 200: over the built-in map, and under the layers.
    const canvases = {
      countryCanvas: addCanvasPane(map, 'atlas', 150),
      nameCanvas: addCanvasPane(map, 'names', 160),
      layerCanvases: layerNames.map((name, index) => addCanvasPane(map, name, 450 + index)),
    };
    map.on('moveend', () => {
      const bounds = map.getBounds();
      lastView = { center: map.getCenter(), zoom: map.getZoom() };
      visibleArea.set([bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()]);
      setMapState({ map, viewport: viewportOf(map), ...canvases });
    });
    let sized = false;
    const observer = new ResizeObserver(() => {
      if (container.clientWidth === 0 || container.clientHeight === 0) return;
      // A pane that opens must not move what the user has just clicked, but the first size keeps the centre.
      map.invalidateSize({ pan: !sized, animate: false });
      map.fire('moveend');
      sized = true;
    });
    observer.observe(container);
    return () => {
      observer.disconnect();
      map.off('moveend').stop();
      // Leaflet 1.9 ends a zoom animation from a timer, even on a map that has been removed.
      Object.assign(map, { _animatingZoom: false }).remove();
    };
  }, []);
  return [mapState, attach];
}
