import { approximately, distance, lineThrough, type Point, pointAlong, type Shape, trimmed } from './geometry.ts';

/** OpenLR's reference points, with the metres by road from each to the next and the offsets from both ends. */
export interface OpenlrPath {
  points: Point[];
  lengths: (number | undefined)[];
  fromStart: number;
  fromEnd: number;
}

/** Metres along the road as metres along the straight legs, which are shorter. */
function straightened(metres: number, points: Point[], lengths: (number | undefined)[]): number {
  let [left, straight] = [metres, 0];
  for (let leg = 0; left > 0 && leg + 1 < points.length; leg++) {
    const chord = distance(points[leg] as Point, points[leg + 1] as Point);
    const road = lengths[leg] || chord;
    if (road > 0) straight += chord * Math.min(left / road, 1);
    left -= road;
  }
  return straight;
}

export function pathLine({ points, lengths, fromStart, fromEnd }: OpenlrPath): Shape | undefined {
  if (points.length === 0) return undefined;
  const head = straightened(fromStart, points, lengths);
  const tail = straightened(fromEnd, points.toReversed(), lengths.slice(0, points.length - 1).reverse());
  return approximately(lineThrough(trimmed(points, head, tail)));
}

export function pathPoint({ points, lengths, fromStart }: OpenlrPath): Shape | undefined {
  if (points.length === 0) return undefined;
  return approximately(lineThrough([pointAlong(points, straightened(fromStart, points, lengths))]));
}
