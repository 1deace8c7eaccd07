import type { Geometry, Position } from 'geojson';
import type { Bounds } from '../../../../shared/locations/geometry.ts';
import { extend, worldX, worldY } from '../../../widgets/map/viewport.ts';

/** A geometry in the Web Mercator world, from 0 to 1. Each line is x, y, x, y and so on. */
export interface Outline {
  lines: number[][];
  rings: number[][];
  box: Bounds;
  /** The same box in degrees. */
  bounds: Bounds;
}

export const emptyBox = (): Bounds => [Infinity, Infinity, -Infinity, -Infinity];

function add(outline: Outline, geometry: Geometry): void {
  const project = (positions: Position[]): number[] => {
    const line: number[] = [];
    for (const [longitude = 0, latitude = 0] of positions) {
      const [x, y] = [worldX(longitude), worldY(latitude)];
      extend(outline.bounds, longitude, latitude);
      extend(outline.box, x, y);
      line.push(x, y);
    }
    return line;
  };
  const addAll = (list: number[][], lines: Position[][]): void => {
    for (const line of lines) list.push(project(line));
  };
  if (geometry.type === 'GeometryCollection') for (const part of geometry.geometries) add(outline, part);
  else if (geometry.type === 'Point') project([geometry.coordinates]);
  else if (geometry.type === 'MultiPoint') project(geometry.coordinates);
  else if (geometry.type === 'LineString') addAll(outline.lines, [geometry.coordinates]);
  else if (geometry.type === 'MultiLineString') addAll(outline.lines, geometry.coordinates);
  else addAll(outline.rings, geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat());
}

const outlines = new WeakMap<Geometry, Outline>();

export function outlineOf(geometry: Geometry): Outline {
  let outline = outlines.get(geometry);
  if (!outline) {
    outline = { lines: [], rings: [], box: emptyBox(), bounds: emptyBox() };
    add(outline, geometry);
    outlines.set(geometry, outline);
  }
  return outline;
}
