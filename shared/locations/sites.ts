import { child, textOf, type XmlElement } from '../document/element.ts';
import type { ReadingContext } from '../model/situation.ts';
import { type AlertCReference, readAlertC } from './alert-c.ts';
import { type Coordinates, readPoint, readPosList, readSjtskPoint, swapToMatchDisplay } from './coordinates.ts';
import { isNearCountry } from './country.ts';
import { readGeoJsonText } from './geojson-text.ts';
import { approximately, isDegrees, lineThrough, type Point, pointsOf, type Shape } from './geometry.ts';
import { inIndexOrder, methodOf, type PointsIn } from './methods.ts';
import { decodeOpenlr } from './openlr-binary.ts';

/** One place, which a record may describe in several ways at once. A group or an itinerary is several sites. */
export interface Site {
  shapes: Shape[];
  /** Where the supplier wants the symbol. */
  display?: Point;
  alertC: AlertCReference[];
  /** The id of a predefined location, group or itinerary. */
  predefined?: string;
}

export type ReadSites = { sites: Site[]; coordinates: Coordinates[] };

interface LocationScan {
  sites: Site[];
  coordinates: Map<XmlElement, Coordinates>;
  /** The elements with coordinates at or below them. */
  holders: Set<XmlElement>;
  pointsIn: PointsIn;
  context: ReadingContext;
}

/** Base64 that begins with a header byte of OpenLR's version 3. Far cheaper than trying to decode every text. */
const OPENLR_LIKE = /^\s*[ACEIKQW][w-z\d+/][\w+/]{8}/;
/** Some extensions give a line under a name of their own. */
const POSITIONS_LIKE = /^\s*(?:-?\d+\.\d+[\s,]+){3}-?\d[\d\s.,-]*$/;
/** Most texts are shorter than this, and cannot match either pattern above. */
const MIN_SHAPE_LENGTH = 12;
const MEMBERS = new Set(['locationContainedInGroup', 'locationContainedInItinerary', 'predefinedLocation']);
/** Elements that describe places other than the record's own. */
export const OTHER_PLACE_ELEMENTS: ReadonlySet<string> = new Set([
  'alternativeRoute',
  'alternativeRerouting',
  'alternateRoutes',
  'destination',
  'routeDestination',
  'oppositeDirection',
  'relatedSituation',
]);

function coordinatesAt(leaf: XmlElement, parent: XmlElement, context: ReadingContext): Coordinates | undefined {
  const { name, text } = leaf;
  if (name === 'latitude' || (name === 'longitude' && !child(parent, 'latitude'))) return readPoint(parent, context);
  if (name === 'sjtskX') return readSjtskPoint(parent, context);
  const isList =
    name === 'posList' ||
    name === 'pos' ||
    (name === 'coordinates' && parent.name.startsWith('gml')) ||
    (text.length >= MIN_SHAPE_LENGTH && POSITIONS_LIKE.test(text));
  return isList ? readPosList(leaf, context) : undefined;
}

/** Reads all coordinates below an element, and notes on the way up which elements have any. */
function collect(element: XmlElement, scan: LocationScan): boolean {
  let holds = false;
  for (const next of element.children) {
    if (next.children.length > 0) {
      if (!OTHER_PLACE_ELEMENTS.has(next.name) && collect(next, scan)) holds = true;
      continue;
    }
    const coordinates = coordinatesAt(next, element, scan.context);
    if (!coordinates) continue;
    scan.coordinates.set(coordinates.element, coordinates);
    holds = true;
  }
  if (holds) scan.holders.add(element);
  return holds;
}

/** No standard element carries binary OpenLR, so it is known by "openlr" in a name near it, and by decoding. */
function binaryOpenlr(leaf: XmlElement, { country }: ReadingContext): Shape | undefined {
  const { name, text, parent } = leaf;
  const label =
    name === 'externalLocationCode'
      ? textOf(parent, 'externalReferencingSystem')
      : `${parent?.parent?.name} ${parent?.name} ${name}`;
  const shape = /open\W?lr/i.test(label ?? '') ? decodeOpenlr(text.trim()) : undefined;
  const plausible = (point: Point): boolean => isDegrees(point) && isNearCountry(point, country) !== false;
  return shape && pointsOf(shape).every(plausible) ? shape : undefined;
}

function addAlertC(site: Site, element: XmlElement): void {
  const reference = readAlertC(element);
  if (reference) site.alertC.push(reference);
}

function readLeaf(leaf: XmlElement, site: Site, scan: LocationScan): void {
  // Some German suppliers put the reference's fields straight into the location.
  if (leaf.name === 'alertCLocationTableNumber') addAlertC(site, leaf.parent as XmlElement);
  else if (leaf.name === 'geoJsonGeometry') site.shapes = site.shapes.concat(readGeoJsonText(leaf.text));
  else if (leaf.name.startsWith('predefined')) {
    if (leaf.name.endsWith('Reference')) site.predefined = leaf.attributes.id?.trim() || textOf(leaf);
  } else if (leaf.text.length >= MIN_SHAPE_LENGTH) {
    const shape = OPENLR_LIKE.test(leaf.text) ? binaryOpenlr(leaf, scan.context) : lineThrough(scan.pointsIn(leaf));
    if (shape) site.shapes.push(shape);
  }
}

/** An itinerary of bare points stands for the way through them. */
function joinStops(stops: Site[]): void {
  const points = stops.flatMap(({ shapes }) =>
    shapes.length === 1 && shapes[0]?.type === 'Point' ? [shapes[0].coordinates] : [],
  );
  const way = points.length === stops.length ? lineThrough(points) : undefined;
  if (way?.type !== 'LineString') return;
  for (const stop of stops) Object.assign(stop, { shapes: [], display: undefined });
  stops[0]?.shapes.push(approximately(way) as Shape);
}

function readInto(site: Site, element: XmlElement, scan: LocationScan): void {
  const members: XmlElement[] = [];
  for (const next of element.children) {
    const { name } = next;
    if (next.children.length === 0) readLeaf(next, site, scan);
    else if (MEMBERS.has(name)) members.push(next);
    else if (name.endsWith('ForDisplay')) site.display ??= scan.pointsIn(next)[0];
    else if (name.startsWith('alertC') && child(next, 'alertCLocationTableNumber')) addAlertC(site, next);
    else if (!OTHER_PLACE_ELEMENTS.has(name)) readShapes(site, next, scan);
  }
  if (members.length === 0) return;
  const sites = inIndexOrder(members).map((member) => readSite(member, scan));
  if (members[0]?.name === 'locationContainedInItinerary') joinStops(sites);
}

function readShapes(site: Site, element: XmlElement, scan: LocationScan): void {
  const method = scan.holders.has(element) ? methodOf(element) : undefined;
  const shape = method?.(element, scan.pointsIn);
  if (shape) site.shapes.push(shape);
  // Where a method finds nothing, as when a start and an end are only names, the coordinates lie deeper.
  else readInto(site, element, scan);
}

/** A line or an area says more than a point, and an exact shape more than an approximate one. */
const rankOf = (shape: Shape): number => (shape.type === 'Point' ? 0 : 2) + (shape.approximate ? 0 : 1);

const moreDetailed = (a: Shape, b: Shape): Shape => (pointsOf(b).length > pointsOf(a).length ? b : a);

function readSite(element: XmlElement, scan: LocationScan): Site {
  const site: Site = { shapes: [], alertC: [] };
  scan.sites.push(site);
  readShapes(site, element, scan);
  if (site.shapes.length < 2) return site;
  const best = site.shapes.reduce((rank, shape) => Math.max(rank, rankOf(shape)), 0);
  site.display ??= site.shapes.find((shape) => rankOf(shape) === 1)?.coordinates as Point | undefined;
  site.shapes = site.shapes.filter((shape) => rankOf(shape) === best);
  // Approximate shapes describe the same place, so only the most detailed is kept.
  if (site.shapes[0]?.approximate) site.shapes = [site.shapes.reduce(moreDetailed)];
  return site;
}

function fixSwappedLists({ coordinates }: LocationScan): void {
  if (coordinates.size < 2) return;
  const displays: Point[] = [];
  for (const { element, points, fault } of coordinates.values()) {
    if (points[0] && !fault && element.name.endsWith('ForDisplay')) displays.push(points[0]);
  }
  if (displays.length === 0) return;
  for (const list of coordinates.values()) if (list.element.children.length === 0) swapToMatchDisplay(list, displays);
}

/** Reads the location elements of a record or a predefined location. */
export function readSites(elements: XmlElement[], context: ReadingContext): ReadSites {
  const holders = new Set<XmlElement>();
  const pointsIn: PointsIn = (element) => {
    if (!element) return [];
    const own = scan.coordinates.get(element)?.points;
    if (own || !holders.has(element)) return own ?? [];
    const { children } = element;
    return children.length === 1 ? pointsIn(children[0]) : children.flatMap(pointsIn);
  };
  const scan: LocationScan = { sites: [], coordinates: new Map(), holders, pointsIn, context };
  for (const element of elements) collect(element, scan);
  fixSwappedLists(scan);
  for (const element of elements) readSite(element, scan);
  return {
    sites: scan.sites.filter((site) => site.shapes[0] ?? site.display ?? site.alertC[0] ?? site.predefined),
    coordinates: [...scan.coordinates.values()],
  };
}
