import { tryOr } from '../base/try-or.ts';
import {
  approximately,
  areaWithin,
  circle,
  lineThrough,
  type Point,
  rectangle,
  rounded,
  type Shape,
} from './geometry.ts';
import { type OpenlrPath, pathLine, pathPoint } from './openlr-path.ts';

const VERSION = 3;
/** The header's area, point and attribute flags. */
const KINDS = { circle: 0x00, line: 0x08, polygon: 0x10, coordinate: 0x20, point: 0x28, box: 0x40, ring: 0x58 };
/** The distance to the next point is one of 256 steps. */
const METRES_PER_STEP = 58.6;

function absoluteAt(bytes: DataView, at: number): Point {
  const degrees = (index: number): number => {
    const value = (bytes.getInt16(index) << 8) | bytes.getUint8(index + 2);
    return ((value - Math.sign(value) / 2) * 360) / 2 ** 24;
  };
  return rounded(degrees(at), degrees(at + 3));
}

const relativeAt = (bytes: DataView, at: number, [longitude, latitude]: Point): Point =>
  rounded(longitude + bytes.getInt16(at) / 1e5, latitude + bytes.getInt16(at + 2) / 1e5);

/** The first point, then `count` more, each relative to the one before and `stride` bytes after it. */
function pointsIn(bytes: DataView, secondAt: number, stride: number, count: number): Point[] {
  const points = [absoluteAt(bytes, 1)];
  for (let index = 0; index < count; index++) {
    points.push(relativeAt(bytes, secondAt + index * stride, points[index] as Point));
  }
  return points;
}

/** Offsets are shares of the first and the last leg, in 256ths. */
function pathIn(bytes: DataView, legs: number): OpenlrPath {
  const points = pointsIn(bytes, 10, 7, legs);
  const lengths = points.slice(1).map((_, leg) => (bytes.getUint8(9 + 7 * leg) + 0.5) * METRES_PER_STEP);
  const flagsAt = 8 + 7 * legs;
  const flags = bytes.getUint8(flagsAt);
  const share = (at: number): number => (bytes.getUint8(at) + 0.5) / 256;
  return {
    points,
    lengths,
    fromStart: flags & 0x40 ? share(flagsAt + 1) * (lengths[0] ?? 0) : 0,
    fromEnd: flags & 0x20 ? share(flagsAt + (flags & 0x40 ? 2 : 1)) * (lengths.at(-1) ?? 0) : 0,
  };
}

/** A rectangle or a grid. Its far corner is relative in the short forms. */
function boxIn(bytes: DataView): Shape | undefined {
  const size = bytes.byteLength;
  const near = absoluteAt(bytes, 1);
  const far = size === 11 || size === 15 ? relativeAt(bytes, 7, near) : absoluteAt(bytes, 7);
  const [columns, rows] = size > 13 ? [bytes.getUint16(size - 4), bytes.getUint16(size - 2)] : [1, 1];
  return rectangle(near, far, columns, rows);
}

function shapeIn(bytes: DataView): Shape | undefined {
  const size = bytes.byteLength;
  switch (bytes.getUint8(0) - VERSION) {
    case KINDS.coordinate:
      return size === 7 ? lineThrough([absoluteAt(bytes, 1)]) : undefined;
    case KINDS.line:
      return size < 16 ? undefined : pathLine(pathIn(bytes, Math.floor((size - 9) / 7)));
    case KINDS.point:
      return size < 20 ? pathPoint(pathIn(bytes, 1)) : lineThrough([relativeAt(bytes, size - 4, absoluteAt(bytes, 1))]);
    case KINDS.circle: {
      const radius = new Uint8Array(bytes.buffer, 7).reduce((value, byte) => value * 256 + byte, 0);
      return size > 11 ? undefined : circle(absoluteAt(bytes, 1), radius);
    }
    case KINDS.polygon:
      return areaWithin(pointsIn(bytes, 7, 4, Math.floor((size - 7) / 4)));
    case KINDS.box:
      return boxIn(bytes);
    case KINDS.ring:
      return approximately(areaWithin(pointsIn(bytes, 10, 7, Math.floor((size - 12) / 7))));
    default:
      return undefined;
  }
}

/** Reads a location in OpenLR's binary format, version 3, from Base64. Undefined for any other text. */
export function decodeOpenlr(base64: string): Shape | undefined {
  // The text is not Base64, or ends before its header says it should.
  return tryOr(
    () => shapeIn(new DataView(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)).buffer)),
    undefined,
  );
}
