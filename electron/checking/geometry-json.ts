import type { Geometry, Position } from 'geojson';

type Coordinates = Position | Coordinates[];

const [COMMA, MINUS, POINT, ZERO, OPENING, CLOSING] = [0x2c, 0x2d, 0x2e, 0x30, 0x5b, 0x5d];
/** Degrees with seven decimals are a whole number of these, within 32 bits. */
const SCALE = 1e7;
/** For any one number, and the brackets and the comma beside it. */
const ROOM = 64;

const DEPTHS = { Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 };

const buffer = Buffer.allocUnsafeSlow(2 ** 16);
let used = 0;
let written = '';

function flush(): void {
  written += buffer.toString('latin1', 0, used);
  used = 0;
}

function writeNumber(value: number): void {
  const size = Math.abs(value);
  const scaled = size <= 180 ? (size * SCALE + 0.5) | 0 : 0;
  if (scaled < 10 || scaled / SCALE !== size) {
    used += buffer.write(JSON.stringify(value), used, 'latin1');
    return;
  }
  let end = used;
  if (value < 0) buffer[end++] = MINUS;
  const whole = size | 0;
  if (whole >= 100) buffer[end++] = ZERO + 1;
  if (whole >= 10) buffer[end++] = ZERO + (((whole / 10) | 0) % 10);
  buffer[end++] = ZERO + (whole % 10);
  buffer[end] = POINT;
  let fraction = (scaled - whole * SCALE) | 0;
  for (let place = 7; place > 0; place--) {
    const rest = (fraction / 10) | 0;
    buffer[end + place] = ZERO + fraction - rest * 10;
    fraction = rest;
  }
  for (end += 7; buffer[end] === ZERO; ) end--;
  used = buffer[end] === POINT ? end : end + 1;
}

/** Apart from `writeList`: where one line of code meets both, V8 turns lists of numbers into slower lists of objects. */
function writePosition(position: Position): void {
  buffer[used++] = OPENING;
  for (let index = 0; index < position.length; index++) {
    if (used > buffer.length - ROOM) flush();
    if (index > 0) buffer[used++] = COMMA;
    writeNumber(position[index] as number);
  }
  buffer[used++] = CLOSING;
}

function writeList(list: Coordinates, depth: number): void {
  if (used > buffer.length - ROOM) flush();
  if (depth === 0) {
    writePosition(list as Position);
    return;
  }
  buffer[used++] = OPENING;
  for (let index = 0; index < list.length; index++) {
    if (index > 0) buffer[used++] = COMMA;
    writeList(list[index] as Coordinates, depth - 1);
  }
  buffer[used++] = CLOSING;
}

/** The same as `JSON.stringify`, which takes several times as long to find each number's digits. */
export function geometryJson(geometry: Geometry): string {
  if (geometry.type === 'GeometryCollection')
    return `{"type":"GeometryCollection","geometries":[${geometry.geometries.map(geometryJson).join()}]}`;
  written = `{"type":"${geometry.type}","coordinates":`;
  writeList(geometry.coordinates, DEPTHS[geometry.type]);
  flush();
  return `${written}}`;
}
