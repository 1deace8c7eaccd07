import L from 'leaflet';
import type { Viewport } from './viewport.ts';

/** The canvas reaches this many pixels past the map's edge, so that a short drag uncovers nothing blank. */
const MARGIN = 160;

export function viewportOf(map: L.Map): Viewport {
  const zoom = map.getZoom();
  const world = 256 * 2 ** zoom;
  const [min, max] = [map.getPixelBounds().getTopLeft(), map.getPixelBounds().getBottomRight()];
  const [left, right] = [Math.round(min.x) - MARGIN, Math.round(max.x) + MARGIN];
  const [top, bottom] = [Math.max(0, Math.round(min.y) - MARGIN), Math.min(world, Math.round(max.y) + MARGIN)];
  const [northWest, southEast] = [map.unproject([left, top]), map.unproject([right, bottom])];
  const area: Viewport['area'] = [northWest.lng, southEast.lat, southEast.lng, northWest.lat];
  return { zoom, world, left, top, width: right - left, height: Math.max(1, bottom - top), area };
}

export const boundsOf = ([west, south, east, north]: Viewport['area']): L.LatLngBounds =>
  L.latLngBounds([south, west], [north, east]);

/** Gives a cleared context that covers the viewport and counts in CSS pixels. */
export type CanvasPane = (viewport: Viewport) => CanvasRenderingContext2D;

export function addCanvasPane(map: L.Map, pane: string, zIndex: number): CanvasPane {
  map.createPane(pane).style.zIndex = String(zIndex);
  const canvas = document.createElement('canvas');
  // Leaflet's overlay for an SVG element takes any element, and scales it while the map zooms.
  const overlay = L.svgOverlay(canvas as unknown as SVGElement, L.latLngBounds([0, 0], [0, 0]), { pane }).addTo(map);
  return (viewport) => {
    overlay.setBounds(boundsOf(viewport.area));
    const [width, height] = [
      Math.round(viewport.width * devicePixelRatio),
      Math.round(viewport.height * devicePixelRatio),
    ];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineCap = 'round';
    context.lineJoin = 'round';
    context.textBaseline = 'middle';
    return context;
  };
}
