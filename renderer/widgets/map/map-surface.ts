import L from 'leaflet';
import { useCallback, useState } from 'react';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import type { Area } from '../../../shared/publications/situations/filter/filter.ts';
import { createCell } from '../../platform/cell.ts';
import { addCanvasSheet, boundsOf, type CanvasSheet, frameOf } from './canvas-pane.ts';
import { extend, type Frame } from './viewport.ts';

const EUROPE = { center: L.latLng(51, 10), zoom: 4 };
/** The built-in map has no streets, so from closer by it would show nothing to go by. */
const CLOSEST_ZOOM = { tiles: 14, builtIn: 11 };
/** Leaves room for the notices above and the legend below. */
const PADDING: L.FitBoundsOptions = { paddingTopLeft: [32, 56], paddingBottomRight: [48, 64] };

/** A Leaflet map with our canvases on it, as it lies at present. */
export interface Stage {
  map: L.Map;
  frame: Frame;
  atlasSheet: CanvasSheet;
  nameSheet: CanvasSheet;
  recordSheet: CanvasSheet;
}

/** Where the map was when its view was left. */
let lastView = EUROPE;

export const hasTiles = createCell(false);

/** What the map shows, for a filter by area. */
export const visibleArea = createCell<Area | undefined>(undefined);

/** What the map is asked to show: an area, or the records of some suppliers (else of all) as soon as there are any. */
export const mapRequest = createCell<Area | { suppliers?: string[] } | null>({});

export function areaOfEntries(entries: readonly Entry[]): Area | undefined {
  const area: Area = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { longitude, latitude } of entries) extend(area, longitude, latitude);
  return Number.isFinite(area[0]) ? area : undefined;
}

export function zoomToRecord(entry: Entry): void {
  mapRequest.set(entry.row.summary.bounds ?? areaOfEntries([entry]) ?? null);
}

export function showArea(
  map: L.Map,
  area: Area,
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

/** Gives the stage, and the `ref` for the element that is to hold it. */
export function useStage(): [Stage | undefined, (container: HTMLDivElement) => () => void] {
  const [stage, setStage] = useState<Stage>();
  const attach = useCallback((container: HTMLDivElement) => {
    const map = createMap(container);
    // Leaflet's tiles lie at 200: over the built-in map, and under the records.
    const sheets = {
      atlasSheet: addCanvasSheet(map, 'atlas', 150),
      nameSheet: addCanvasSheet(map, 'names', 160),
      recordSheet: addCanvasSheet(map, 'records', 450),
    };
    map.on('moveend', () => {
      const bounds = map.getBounds();
      lastView = { center: map.getCenter(), zoom: map.getZoom() };
      visibleArea.set([bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()]);
      setStage({ map, frame: frameOf(map), ...sheets });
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
  return [stage, attach];
}
