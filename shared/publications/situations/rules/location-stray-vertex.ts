import type { Geometry } from 'geojson';
import { distanceWords } from '../../../base/wording.ts';
import { child } from '../../../document/element.ts';
import { type Bounds, distance, isSamePoint, lengthOf, type Point } from '../../../locations/geometry.ts';
import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

/** In metres: how far a line must leap, out and back or at one of its ends. A sparse line may well end in a long step. */
const LEAP = 10_000;
const LEAP_AT_END = 50_000;
/** How many times longer the leap must be than the way it interrupts or, at an end, than the rest of the line. */
const RATIO = 10;

/** Nearly every record lies within a few kilometres, and its vertices need not be looked at. */
const isSmall = (bounds: Bounds | undefined): boolean =>
  !bounds || distance([bounds[0], bounds[1]], [bounds[2], bounds[3]]) < LEAP;

function linesOf(geometry: Geometry | null): Point[][] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(linesOf);
  if (geometry?.type === 'LineString') return [geometry.coordinates as Point[]];
  if (geometry?.type === 'MultiPolygon') return geometry.coordinates.flat() as Point[][];
  return geometry?.type === 'MultiLineString' || geometry?.type === 'Polygon'
    ? (geometry.coordinates as Point[][])
    : [];
}

function strayIn(line: Point[]): { vertex: Point; metres: number } | undefined {
  if (line.length < 3) return undefined;
  const isRing = isSamePoint(line[0] as Point, line.at(-1));
  const length = lengthOf(line);
  for (let index = 0; index < line.length; index++) {
    const vertex = line[index] as Point;
    const [before, after] = [line[index - 1] ?? (isRing ? line.at(-2) : undefined), line[index + 1]];
    const metres = distance(vertex, (before ?? after) as Point);
    if (metres < LEAP) continue;
    const isStray =
      before && after
        ? Math.min(metres, distance(vertex, after)) > RATIO * distance(before, after)
        : !isRing && metres > LEAP_AT_END && metres > RATIO * (length - metres);
    if (isStray) return { vertex, metres };
  }
  return undefined;
}

export const locationStrayVertex: Rule<ReadRecord> = {
  id: 'location-stray-vertex',
  severity: 'warning',
  group: 'message',
  description: 'No position of a line or an area may lie far off from those around it.',
  why: 'One wrong digit draws the event across the country, and matches it to roads that it has nothing to do with.',
  remedy: 'Correct the position named, or leave it out.',
  record({ element, geometry, location, summary }) {
    // A position outside the country has a rule of its own.
    if (isSmall(summary.bounds) || location.coordinates.some(({ fault }) => fault === 'outside')) return [];
    for (const line of linesOf(geometry)) {
      const stray = strayIn(line);
      if (!stray) continue;
      const { vertex, metres } = stray;
      const written = location.coordinates.find(({ points }) => points.some((point) => isSamePoint(point, vertex)));
      const at = child(written?.element, 'latitude') ?? written?.element ?? location.element ?? element;
      return [
        {
          at,
          message: `The position ${vertex[1]}, ${vertex[0]} lies ${distanceWords(metres)} off the rest of its line.`,
        },
      ];
    }
    return [];
  },
};
