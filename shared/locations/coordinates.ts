import { numberOf } from '../datex/values.ts';
import { child, textOf, type XmlElement } from '../document/element.ts';
import type { ReadingContext } from '../model/situation.ts';
import { nearCountryTest } from './country.ts';
import { boundsOf, isDegrees, isNearDisplay, type Point } from './geometry.ts';
import { dimensionOf, numberListOf, numbersIn, pairsIn } from './number-list.ts';
import { epsgCodeOf, NATIONAL_GRIDS, projectionOf } from './projections.ts';

/**
 * Not placed: `unreadable` (no numbers), `zero` (0, 0), `out-of-range` (no degrees, and no system fits),
 * `unknown-system`. Placed: `swapped` (read the other way round, which alone lies in the country), `assumed-system`
 * (metres that name no system, read in the national grid), `outside` (far from the creator's country),
 * `against-display` (read the other way round, which alone lies at the record's point for display).
 */
export type CoordinateFault =
  | 'unreadable'
  | 'zero'
  | 'out-of-range'
  | 'unknown-system'
  | 'swapped'
  | 'assumed-system'
  | 'outside'
  | 'against-display';

/** A latitude and longitude, or a whole `posList`, as written and as placed. */
export interface Coordinates {
  /** The list of positions, or the parent of `latitude` and `longitude`. */
  element: XmlElement;
  /** The first pair, or the first at fault, in the order of the text. */
  written: [number, number];
  /** Empty where they could not be placed. */
  points: Point[];
  /** The system that was named or, for `assumed-system`, assumed. */
  system?: string;
  fault?: CoordinateFault;
  decimalComma?: boolean;
}

type Pair = [number, number];
/** `faultIndex` is the index of the first pair at fault. */
type Reading = Pick<Coordinates, 'points' | 'system' | 'fault'> & { faultIndex?: number };

const swapAxes = (pairs: Pair[]): Pair[] => pairs.map((pair) => [pair[1], pair[0]]);

const isMetres = (pair: Pair): boolean => Math.abs(pair[0]) > 1000 || Math.abs(pair[1]) > 1000;
const isSet = (pair: Pair): boolean => pair[0] !== 0 || pair[1] !== 0;

/** Takes the pairs as they come unless only the other order lies in the country. */
function inBestOrder(pairs: Pair[], toPoints: (pairs: Pair[]) => Point[], country: string | undefined): Reading {
  const points = toPoints(pairs);
  const isInCountry = nearCountryTest(country);
  const faultIndex = isInCountry ? points.findIndex((point) => !isInCountry(point)) : -1;
  if (points.length > 0 && faultIndex < 0) return { points };
  const swapped = toPoints(swapAxes(pairs));
  if (isInCountry && swapped.length > 0 && swapped.every(isInCountry)) return { points: swapped, fault: 'swapped' };
  if (points.length > 0) return { points, fault: 'outside', faultIndex };
  return { points, fault: 'out-of-range', faultIndex: pairs.findIndex((pair) => !isDegrees(pair)) };
}

function readMetres(pairs: Pair[], srsName: string | undefined, { crs, country = '' }: ReadingContext): Reading {
  const candidates = [srsName, crs].flatMap((name) => (name && epsgCodeOf(name)) || []);
  const stated = candidates.find(projectionOf);
  const saysDegrees = !srsName || /WGS|ETRS|4326|4258/i.test(srsName);
  const code = stated ?? (saysDegrees && !crs ? NATIONAL_GRIDS.get(country) : undefined);
  const project = code && projectionOf(code);
  if (!project) {
    const system = saysDegrees ? crs : srsName;
    return { points: [], system, fault: system ? 'unknown-system' : 'out-of-range' };
  }
  const toPoints = (all: Pair[]): Point[] => all.map((pair) => project(...pair)).filter((point) => point !== undefined);
  const { points, fault } = inBestOrder(pairs, toPoints, country);
  const system = `EPSG:${code}`;
  // Some grids are defined northing first and suppliers use either order, so the order is no fault in metres.
  if (stated) return { points, system, fault: fault === 'swapped' ? undefined : fault };
  return !fault || fault === 'swapped'
    ? { points, system, fault: 'assumed-system' }
    : { points: [], fault: 'out-of-range' };
}

/** The points where all are degrees that lie in the country, as nearly all do. */
function soundPoints(numbers: number[], isEastFirst: boolean, country: string | undefined): Point[] | undefined {
  const isInCountry = nearCountryTest(country);
  const dimension = dimensionOf(numbers);
  const east = isEastFirst ? 0 : 1;
  const points: Point[] = [];
  for (let index = 0; index + 1 < numbers.length; index += dimension) {
    const point: Point = [numbers[index + east] as number, numbers[index + 1 - east] as number];
    if (!isSet(point) || !isDegrees(point) || isInCountry?.(point) === false) return undefined;
    points.push(point);
  }
  return points.length > 0 ? points : undefined;
}

/** `eastFirst` says how to take the pairs in degrees and in metres. */
function place(
  element: XmlElement,
  numbers: number[],
  eastFirst: { degrees: boolean; metres: boolean },
  srsName: string | undefined,
  context: ReadingContext,
): Coordinates {
  const sound = soundPoints(numbers, eastFirst.degrees, context.country);
  if (sound) {
    const first: Pair = [numbers[0] as number, numbers[1] as number];
    return { element, written: first, points: sound, system: undefined, fault: undefined };
  }
  const written = pairsIn(numbers);
  const set = written.filter(isSet);
  const unreadable = written.find((pair) => !Number.isFinite(pair[0] + pair[1]));
  if (unreadable || !written[0]) {
    return { element, written: unreadable ?? [Number.NaN, Number.NaN], points: [], fault: 'unreadable' };
  }
  if (!set[0]) return { element, written: written[0], points: [], fault: 'zero' };
  const inDegrees = (pairs: Pair[]): Point[] => (pairs.every(isDegrees) ? pairs : []);
  const reading = set.every(isMetres)
    ? readMetres(eastFirst.metres ? set : swapAxes(set), srsName, context)
    : inBestOrder(eastFirst.degrees ? set : swapAxes(set), inDegrees, context.country);
  const { points, system, fault, faultIndex = 0 } = reading;
  if (!fault && set.length < written.length) return { element, written: [0, 0], points, system, fault: 'zero' };
  return { element, written: set[faultIndex] ?? set[0], points, system, fault };
}

/** An attribute in version 3, an element in the version 2 extensions; a polygon may state it for its rings. */
function stated(element: XmlElement | undefined, name: string, levels: number = 4): string | undefined {
  if (!element || levels === 0) return undefined;
  return element.attributes[name] ?? textOf(element, name) ?? stated(element.parent, name, levels - 1);
}

const NORTH_FIRST = { degrees: false, metres: false };

/** Reads an element that holds `latitude` and `longitude`. */
export function readPoint(element: XmlElement, context: ReadingContext): Coordinates {
  const [latitude, longitude] = [child(element, 'latitude'), child(element, 'longitude')];
  const pair: Pair = [numberOf(latitude) ?? Number.NaN, numberOf(longitude) ?? Number.NaN];
  const srsName = isMetres(pair) ? stated(element, 'srsName') : undefined;
  const coordinates = place(element, pair, NORTH_FIRST, srsName, context);
  if (latitude?.text.includes(',') || longitude?.text.includes(',')) coordinates.decimalComma = true;
  return coordinates;
}

/** Reads the Czech profile's `sjtskX` and `sjtskY`, which come with either sign. */
export function readSjtskPoint(element: XmlElement, context: ReadingContext): Coordinates {
  const axis = (name: string): number => -Math.abs(numberOf(child(element, name)) ?? Number.NaN);
  const pair: Pair = [axis('sjtskX'), axis('sjtskY')];
  // The grid's eastings all lie nearer to its origin than its northings.
  return place(element, pair, { degrees: true, metres: pair[0] > pair[1] }, 'EPSG:5514', context);
}

export function readPosList(element: XmlElement, context: ReadingContext): Coordinates {
  const { text } = element;
  // Beside decimal points, a comma can only part the numbers.
  const decimalComma = element.name !== 'coordinates' && !text.includes('.') && /\d,\d/.test(text);
  const numbers = decimalComma ? numbersIn(text.replace(/(?<=\d),(?=\d)/g, '.')) : numberListOf(element);
  const srsName = stated(element, 'srsName')?.trim();
  const degrees = context.longitudeFirst === true || (srsName !== undefined && /CRS\W?84/i.test(srsName));
  const coordinates = place(element, numbers, { degrees, metres: true }, srsName, context);
  if (decimalComma) coordinates.decimalComma = true;
  return coordinates;
}

/** A list of positions can be in either order, while a point for display names its latitude and its longitude. */
export function swapToMatchDisplay(list: Coordinates, displays: Point[]): void {
  const liesAtDisplay = (coordinates: Point[]): boolean => {
    const bounds = boundsOf([{ type: 'LineString', coordinates }]);
    return displays.some((display) => isNearDisplay(display, bounds));
  };
  if (list.system || list.points.length === 0 || liesAtDisplay(list.points)) return;
  const points = swapAxes(list.points);
  if (!points.every(isDegrees) || !liesAtDisplay(points)) return;
  list.points = points;
  list.fault = list.fault === 'swapped' ? undefined : 'against-display';
}

/** What is wrong with coordinates and what was done about it, for the operator. */
export function describeFault({ fault, written, system, points }: Coordinates): string | undefined {
  const pair = written.join(', ');
  switch (fault) {
    case 'unreadable':
      return 'Coordinates are missing or are not numbers.';
    case 'zero':
      return `The coordinates 0, 0 stand for no position${points.length ? ' and were left out' : ''}.`;
    case 'out-of-range':
      return `The coordinates ${pair} are not degrees. If they are metres, set the supplier's coordinate system.`;
    case 'unknown-system':
      return `The coordinate system ${system} is not supported. The supplier could send degrees beside it.`;
    case 'swapped':
    case 'against-display':
      return 'Latitude and longitude seem swapped, and were read the other way round.';
    case 'assumed-system':
      return `The coordinates are metres in no named system, and were read as ${system}.`;
    case 'outside':
      return `The coordinates ${pair} lie far outside the supplier's country.`;
    default:
      return undefined;
  }
}
