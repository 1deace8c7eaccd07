/** Longitude and latitude in WGS 84. */
export type Point = [number, number];
/** West, south, east, north. */
export type Bounds = [number, number, number, number];

/** One piece of a record's geometry. `approximate`: it does not follow the road, or was worked out from a table. */
export type Shape = { approximate?: true } & (
  | { type: 'Point'; coordinates: Point }
  | { type: 'LineString'; coordinates: Point[] }
  | { type: 'Polygon'; coordinates: Point[][] }
);

export const METRES_PER_DEGREE = 111_195;
const RADIANS = Math.PI / 180;
const CIRCLE_CORNERS = 36;

/** To a tenth of a metre, which keeps computed positions short. */
export const rounded = (longitude: number, latitude: number): Point => [
  Math.round(longitude * 1e6) / 1e6,
  Math.round(latitude * 1e6) / 1e6,
];

export const isDegrees = (point: Point): boolean => Math.abs(point[0]) <= 180 && Math.abs(point[1]) <= 90;

export const isSamePoint = (a: Point, b: Point | undefined): boolean => a[0] === b?.[0] && a[1] === b[1];

/** In metres. The earth is taken as flat, which is close enough between neighbouring points of a road. */
export function distance(a: Point, b: Point): number {
  const east = (b[0] - a[0]) * Math.cos(a[1] * RADIANS);
  const north = b[1] - a[1];
  return Math.sqrt(east * east + north * north) * METRES_PER_DEGREE;
}

export function lengthOf(line: Point[]): number {
  let length = 0;
  for (let index = 1; index < line.length; index++) length += distance(line[index - 1] as Point, line[index] as Point);
  return length;
}

/** The point so many metres along a line, or its nearer end, with the index of the vertex after it. */
function locate(line: Point[], metres: number): { point: Point; next: number } {
  let left = Math.max(metres, 0);
  for (let next = 1; next < line.length; next++) {
    const a = line[next - 1] as Point;
    const b = line[next] as Point;
    const step = distance(a, b);
    if (left < step) {
      return { point: rounded(a[0] + ((b[0] - a[0]) * left) / step, a[1] + ((b[1] - a[1]) * left) / step), next };
    }
    left -= step;
  }
  return { point: line.at(-1) as Point, next: line.length };
}

export const pointAlong = (line: Point[], metres: number): Point => locate(line, metres).point;

/** The line without its first and last metres. Where they leave nothing, the point at which they meet. */
export function trimmed(line: Point[], fromStart: number, fromEnd: number): Point[] {
  if (fromStart <= 0 && fromEnd <= 0) return line;
  const length = lengthOf(line);
  if (fromStart + fromEnd >= length) return [pointAlong(line, (length * fromStart) / (fromStart + fromEnd))];
  const [first, last] = [locate(line, fromStart), locate(line, length - fromEnd)];
  return [first.point, ...line.slice(first.next, last.next), last.point];
}

/** A line through the points, or a point where they are all one. */
export function lineThrough(points: Point[]): Shape | undefined {
  const coordinates: Point[] = [];
  for (let index = 0; index < points.length; index++) {
    const point = points[index] as Point;
    if (index === 0 || !isSamePoint(point, points[index - 1])) coordinates.push(point);
  }
  if (coordinates.length > 1) return { type: 'LineString', coordinates };
  return coordinates[0] && { type: 'Point', coordinates: coordinates[0] };
}

/** A polygon with closed rings, or the line that too few corners make. */
export function areaWithin(outline: Point[], holes: Point[][] = []): Shape | undefined {
  const closed = (ring: Point[]): Point[] =>
    ring[0] && !isSamePoint(ring[0], ring.at(-1)) ? [...ring, ring[0]] : ring;
  if (closed(outline).length < 4) return lineThrough(outline);
  return { type: 'Polygon', coordinates: [outline, ...holes].map(closed).filter((ring) => ring.length >= 4) };
}

/** A rectangle, or a grid of which it is the lower left cell. */
export function rectangle([west, south]: Point, corner: Point, columns: number, rows: number): Shape | undefined {
  const east = Math.min(west + (corner[0] - west) * columns, 180);
  const north = Math.min(south + (corner[1] - south) * rows, 90);
  return areaWithin([rounded(west, south), rounded(east, south), rounded(east, north), rounded(west, north)]);
}

export function circle([longitude, latitude]: Point, metres: number): Shape | undefined {
  const north = Math.max(metres, 0) / METRES_PER_DEGREE;
  const east = north / Math.cos(latitude * RADIANS);
  const fits = north > 0 && Math.abs(latitude) + north <= 90 && Math.abs(longitude) + east <= 180;
  if (!fits) return lineThrough([[longitude, latitude]]);
  const angles = Array.from({ length: CIRCLE_CORNERS }, (_, corner) => (corner * 2 * Math.PI) / CIRCLE_CORNERS);
  return areaWithin(
    angles.map((angle) => rounded(longitude + east * Math.cos(angle), latitude + north * Math.sin(angle))),
  );
}

/** The corners of the smallest convex polygon around the points, anticlockwise. */
export function hullOf(points: Point[]): Point[] {
  const turnsLeft = (a: Point, b: Point, c: Point): boolean =>
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const half = (sorted: Point[]): Point[] => {
    const chain: Point[] = [];
    for (const point of sorted) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2) as Point, chain.at(-1) as Point, point)) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 3 ? sorted : [...half(sorted), ...half(sorted.toReversed())];
}

export const approximately = (shape: Shape | undefined): Shape | undefined => shape && { ...shape, approximate: true };

/** The points of a shape's outline. */
export function pointsOf(shape: Shape): Point[] {
  if (shape.type === 'Point') return [shape.coordinates];
  return shape.type === 'LineString' ? shape.coordinates : (shape.coordinates[0] ?? []);
}

/** `margin` is in degrees. */
export const isNearBounds = (point: Point, bounds: Bounds, margin: number): boolean =>
  point[0] >= bounds[0] - margin &&
  point[1] >= bounds[1] - margin &&
  point[0] <= bounds[2] + margin &&
  point[1] <= bounds[3] + margin;

/** In degrees. A point for display that lies further from the geometry is a mistake. */
const DISPLAY_MARGIN = 0.5;

export const isNearDisplay = (display: Point, bounds: Bounds): boolean => isNearBounds(display, bounds, DISPLAY_MARGIN);

export function boundsOf(shapes: Shape[]): Bounds {
  let [west, south, east, north] = [180, 90, -180, -90];
  for (const shape of shapes) {
    const points = pointsOf(shape);
    for (let index = 0; index < points.length; index++) {
      const point = points[index] as Point;
      if (point[0] < west) west = point[0];
      if (point[1] < south) south = point[1];
      if (point[0] > east) east = point[0];
      if (point[1] > north) north = point[1];
    }
  }
  return [west, south, east, north];
}
