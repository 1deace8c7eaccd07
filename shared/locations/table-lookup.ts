import { byName } from '../base/text-order.ts';
import type { AlertCPoint, AlertCReference } from './alert-c.ts';
import { type AlertCTable, type TableLocation, VILD } from './alert-c-table.ts';
import { isNearCountry } from './country.ts';
import {
  approximately,
  areaWithin,
  distance,
  hullOf,
  lengthOf,
  lineThrough,
  type Point,
  pointAlong,
  type Shape,
  trimmed,
} from './geometry.ts';
import type { PlaceNames } from './place-names.ts';

/** `note` says why there is no shape, or what is doubtful about it. */
export interface AlertCMatch {
  shapes: Shape[];
  names?: PlaceNames;
  note?: string;
}

type Direction = 'positive' | 'negative';
type Placed = TableLocation & { position: Point };

const isPlaced = (location: TableLocation | undefined): location is Placed => location?.position !== undefined;
const positionsOf = (chain: Placed[]): Point[] => chain.map(({ position }) => position);
const sameCode = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase() || Number(a) === Number(b);
const drawn = (...shapes: (Shape | undefined)[]): Shape[] => shapes.flatMap((shape) => approximately(shape) ?? []);

/** Suppliers give the RDS code in hexadecimal or decimal, the table's own country number, or the ISO code. */
function isOfCountry(table: AlertCTable, code: string): boolean {
  const decimal = String(Number.parseInt(table.countryCode, 16));
  if ([table.countryCode, decimal, table.countryId].some((own) => sameCode(own, code))) return true;
  const sample = table.locations.values().find(isPlaced);
  return sample !== undefined && isNearCountry(sample.position, code.toLowerCase()) === true;
}

/** The version named, else the newest. */
function tableFor(reference: AlertCReference, tables: AlertCTable[]): AlertCTable | undefined {
  const fitting = tables
    .filter((table) => sameCode(table.number, reference.table) && isOfCountry(table, reference.country))
    .sort((a, b) => byName(b.version ?? '', a.version ?? ''));
  return fitting.find(({ version }) => version === reference.version) ?? fitting[0];
}

/** The points from `start` along the road, until `isLast` says so, the road ends or it comes round again. */
function walk(table: AlertCTable, start: Placed, direction: Direction, isLast: (point: Placed) => boolean): Placed[] {
  const seen = new Set<TableLocation>();
  let point: TableLocation | undefined = start;
  while (point && !seen.has(point)) {
    seen.add(point);
    if (isPlaced(point) && isLast(point)) break;
    point = table.locations.get(point[direction] ?? -1);
  }
  return [...seen].filter(isPlaced);
}

/** The primary point lies downstream of the event, so the offset leads back against the traffic. */
function offsetPoint(table: AlertCTable, point: Placed, offset: number, direction: Direction | undefined): Point {
  const back = direction === 'negative' ? 'positive' : 'negative';
  const chain = walk(table, point, back, ({ position }) => distance(point.position, position) >= offset);
  return pointAlong(positionsOf(chain), offset);
}

/** On a ring road both directions lead there: the stated one decides, else the shorter. */
function chainBetween(
  table: AlertCTable,
  from: Placed,
  to: Placed,
  stated: Direction | undefined,
): Point[] | undefined {
  const along = (direction: Direction): Point[] | undefined => {
    const chain = walk(table, from, direction, (point) => point === to);
    return chain.at(-1) === to ? positionsOf(chain) : undefined;
  };
  const either = (): Point[][] => [along('positive'), along('negative')].filter((chain) => chain !== undefined);
  return (stated && along(stated)) ?? either().sort((a, b) => lengthOf(a) - lengthOf(b))[0];
}

const memberCache = new WeakMap<AlertCTable, Map<number, TableLocation[]>>();

/** The points that belong to a road, segment or area, at any depth. */
function pointsWithin(table: AlertCTable, code: number): Placed[] {
  let members = memberCache.get(table);
  if (!members) {
    members = new Map();
    for (const location of table.locations.values()) {
      for (const parent of location.within ?? [])
        members.get(parent)?.push(location) ?? members.set(parent, [location]);
    }
    memberCache.set(table, members);
  }
  const found = new Set(members.get(code));
  for (const location of found) for (const member of members.get(location.code) ?? []) found.add(member);
  return [...found].filter(isPlaced);
}

/** The table has no outlines, so an area is drawn around its points, and a road through them. */
function wholeShapes(table: AlertCTable, location: TableLocation): Shape[] {
  const points = pointsWithin(table, location.code);
  if (location.class === 'area') return drawn(areaWithin(hullOf(positionsOf(points))));
  const codes = new Set(points.map(({ code }) => code));
  const starts = points.filter(({ negative = -1 }) => !codes.has(negative));
  return (starts.length > 0 ? starts : points.slice(0, 1)).flatMap((start) =>
    drawn(lineThrough(positionsOf(walk(table, start, 'positive', ({ positive = -1 }) => !codes.has(positive))))),
  );
}

function lookUpIn(table: AlertCTable, { primary, secondary, direction }: AlertCReference): AlertCMatch {
  const [to, from] = [table.locations.get(primary.code), table.locations.get(secondary?.code ?? -1)];
  const road = to?.road ?? from?.road;
  const missing = ({ code }: AlertCPoint): string =>
    `ALERT-C table ${table.countryCode}/${table.number} has no position for location ${code}.`;
  if (secondary && isPlaced(to) && isPlaced(from) && to !== from) {
    const chain = chainBetween(table, from, to, direction);
    const line = trimmed(chain ?? [from.position, to.position], secondary.offset ?? 0, primary.offset ?? 0);
    const note = chain ? undefined : 'The table does not join the two ends by one road, so the line is straight.';
    return { shapes: drawn(lineThrough(line)), names: { road, from: from.name, to: to.name }, note };
  }
  const known = [to, from].find(isPlaced);
  if (!known) {
    const shapes = to ? wholeShapes(table, to) : [];
    return { shapes, names: { road, place: to?.name }, note: shapes.length > 0 ? undefined : missing(primary) };
  }
  const names = { road, place: known.name };
  if (secondary && to !== from) {
    const note = `${missing(known === to ? secondary : primary)} Only the other end is shown.`;
    return { shapes: drawn(lineThrough([known.position])), names, note };
  }
  return { shapes: drawn(lineThrough([offsetPoint(table, known, primary.offset ?? 0, direction)])), names };
}

/** Dutch suppliers give VILD 6.12.A as table 6.12, version A. */
function asVild(reference: AlertCReference): AlertCReference | undefined {
  const { country, table, version } = reference;
  if (!/^(?:0?8|nl)$/i.test(country) || !/^\d+\.\d+/.test(table)) return undefined;
  return { ...reference, table: VILD.number, version: /^[a-z]$/i.test(version ?? '') ? `${table}.${version}` : table };
}

export function lookUpAlertC(given: AlertCReference, tables: AlertCTable[]): AlertCMatch {
  const vild = tables.some(({ number }) => number === given.table) ? undefined : asVild(given);
  const reference = vild ?? given;
  const table = tableFor(reference, tables);
  const { country, version } = reference;
  if (!table) {
    const which = vild ? 'the Dutch VILD table' : `table ${reference.table} of country ${country}`;
    const wanted = `${which}${version ? ` (version ${version})` : ''}`;
    return { shapes: [], note: `The record refers to an ALERT-C location. Import ${wanted} to draw it.` };
  }
  const lookup = lookUpIn(table, reference);
  if (!version || version === table.version) return lookup;
  const used = table.version ? `version ${table.version}` : 'one that states no version';
  const mismatch = `The record names version ${version} of the ALERT-C table; ${used} was used.`;
  return { ...lookup, note: lookup.note ? `${lookup.note} ${mismatch}` : mismatch };
}
