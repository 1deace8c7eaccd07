import type { ReactNode } from 'react';
import type { Bounds } from '../../../shared/locations/geometry.ts';
import type { CanvasPane } from './canvas-pane.ts';
import type { MapState } from './map-state.ts';
import type { Palette } from './palette.ts';
import type { PointerSlot } from './pointer.ts';
import type { Pixel, Viewport } from './viewport.ts';

/** A symbol or cluster on the map. Place names keep clear of it, unless it is a mere dot. */
export interface Mark extends Pixel {
  radius: number;
}

export interface LayerContext<Own extends Mark> {
  mapState: MapState;
  /** The layer's own canvas. */
  canvas: CanvasPane;
  palette: Palette;
  marks: Own[];
  pointer: PointerSlot;
}

/** Memoise `marksIn` and `areaOf`: the map calls them again whenever they change. */
export interface MapLayer<Own extends Mark = Mark> {
  name: string;
  marksIn(viewport: Viewport): Own[];
  /** The box around the items of these suppliers, or else of all. */
  areaOf(suppliers?: string[]): Bounds | undefined;
  /** How far the map may zoom in to fit more than a point, where the base map's own limit is too far out. */
  closestZoom?: number;
  /** The position of the selected item, which the map keeps in view. */
  selectedAt?: [number, number];
  /** What belongs to it and lies to one side, such as a detour. While that is in view, the map stays. */
  selectedArea?: Bounds;
  /** Gives the component that paints the canvas and handles the pointer. */
  render(context: LayerContext<Own>): ReactNode;
  /** Missing while the layer is not shown. */
  legend?: { full: ReactNode; brief: ReactNode };
}
