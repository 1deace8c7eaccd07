import { type Bounds, METRES_PER_DEGREE, type Point } from './geometry.ts';

/** An area that the user has drawn: a polygon, or with `metres` all that lies so near a line. */
export interface Zone {
  points: Point[];
  metres?: number;
}

function meetsBox([x, y]: Point, [toX, toY]: Point, [west, south, east, north]: Bounds): boolean {
  if (Math.max(x, toX) < west || Math.min(x, toX) > east || Math.max(y, toY) < south || Math.min(y, toY) > north)
    return false;
  const sides = [west, east].flatMap((cornerX) =>
    [south, north].map((cornerY) => (toX - x) * (cornerY - y) - (toY - y) * (cornerX - x)),
  );
  return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
}

/** In degrees of latitude. `squeeze` is the length of a degree of longitude in those. */
function distanceTo([x, y]: Point, [toX, toY]: Point, point: Point, squeeze: number): number {
  const [alongX, alongY] = [(toX - x) * squeeze, toY - y];
  const [offX, offY] = [(point[0] - x) * squeeze, point[1] - y];
  const share = Math.max(0, Math.min(1, (offX * alongX + offY * alongY) / (alongX ** 2 + alongY ** 2) || 0));
  return Math.sqrt((offX - share * alongX) ** 2 + (offY - share * alongY) ** 2);
}

const passesEastOf = ([x, y]: Point, [toX, toY]: Point, point: Point): boolean =>
  y > point[1] !== toY > point[1] && point[0] < x + ((toX - x) * (point[1] - y)) / (toY - y);

/** Whether a point lies in a zone, or the box around its shape meets it. */
export function zoneTest({ points, metres }: Zone): (point: Point, bounds: Bounds | undefined) => boolean {
  const ring = points.map((point, index) => [points.at(index - 1) as Point, point] as const);
  if (metres === undefined) {
    return (point, bounds) =>
      ring.reduce((inside, [a, b]) => inside !== passesEastOf(a, b, point), false) ||
      (!!bounds && ring.some(([a, b]) => meetsBox(a, b, bounds)));
  }
  const [legs, reach] = [ring.slice(1), metres / METRES_PER_DEGREE];
  return (point, bounds) => {
    const squeeze = Math.cos((point[1] * Math.PI) / 180);
    if (legs.some(([a, b]) => distanceTo(a, b, point, squeeze) <= reach)) return true;
    if (!bounds) return false;
    const wide = reach / squeeze;
    const grown: Bounds = [bounds[0] - wide, bounds[1] - reach, bounds[2] + wide, bounds[3] + reach];
    return legs.some(([a, b]) => meetsBox(a, b, grown));
  };
}
