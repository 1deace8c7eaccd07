import { child, textOf, type XmlElement } from '../document/element.ts';
import type { ReadingContext } from '../model/situation.ts';
import { type AlertCReference, readAlertC } from './alert-c.ts';
import { type Coordinates, readPoint, readPosList, readSjtskPoint, turnTowardsDisplay } from './coordinates.ts';
import { isNearCountry } from './country.ts';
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

interface Survey {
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
/** Shorter texts, which are most, are neither. */
const SHORTEST_SHAPE = 12;
const MEMBERS = new Set(['locationContainedInGroup', 'locationContainedInItinerary', 'predefinedLocation']);
/** These tell of other places than the record's own. */
export const ELSEWHERE: ReadonlySet<string> = new Set([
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
  const isList = name === 'posList' || name === 'pos' || (text.length >= SHORTEST_SHAPE && POSITIONS_LIKE.test(text));
  return isList ? readPosList(leaf, context) : undefined;
}

/** Reads all coordinates below an element, and notes on the way up which elements have any. */
function collect(element: XmlElement, survey: Survey): boolean {
  let holds = false;
  for (const next of element.children) {
    if (next.children.length > 0) {
      if (!ELSEWHERE.has(next.name) && collect(next, survey)) holds = true;
      continue;
    }
    const coordinates = coordinatesAt(next, element, survey.context);
    if (!coordinates) continue;
    survey.coordinates.set(coordinates.element, coordinates);
    holds = true;
  }
  if (holds) survey.holders.add(element);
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

function readLeaf(leaf: XmlElement, site: Site, survey: Survey): void {
  // Some German suppliers put the reference's fields straight into the location.
  if (leaf.name === 'alertCLocationTableNumber') addAlertC(site, leaf.parent as XmlElement);
  else if (leaf.name.startsWith('predefined')) {
    if (leaf.name.endsWith('Reference')) site.predefined = leaf.attributes.id?.trim() || textOf(leaf);
  } else if (leaf.text.length >= SHORTEST_SHAPE) {
    const shape = OPENLR_LIKE.test(leaf.text) ? binaryOpenlr(leaf, survey.context) : lineThrough(survey.pointsIn(leaf));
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

function readInto(site: Site, element: XmlElement, survey: Survey): void {
  const members: XmlElement[] = [];
  for (const next of element.children) {
    const { name } = next;
    if (next.children.length === 0) readLeaf(next, site, survey);
    else if (MEMBERS.has(name)) members.push(next);
    else if (name.endsWith('ForDisplay')) site.display ??= survey.pointsIn(next)[0];
    else if (name.startsWith('alertC') && child(next, 'alertCLocationTableNumber')) addAlertC(site, next);
    else if (!ELSEWHERE.has(name)) readShapes(site, next, survey);
  }
  if (members.length === 0) return;
  const sites = inIndexOrder(members).map((member) => readSite(member, survey));
  if (members[0]?.name === 'locationContainedInItinerary') joinStops(sites);
}

function readShapes(site: Site, element: XmlElement, survey: Survey): void {
  const method = survey.holders.has(element) ? methodOf(element) : undefined;
  const shape = method?.(element, survey.pointsIn);
  if (shape) site.shapes.push(shape);
  // Where a method finds nothing, as when a start and an end are only names, the coordinates lie deeper.
  else readInto(site, element, survey);
}

/** A line or an area says more than a point, and an exact shape more than an approximate one. */
const meritOf = (shape: Shape): number => (shape.type === 'Point' ? 0 : 2) + (shape.approximate ? 0 : 1);

const moreDetailed = (a: Shape, b: Shape): Shape => (pointsOf(b).length > pointsOf(a).length ? b : a);

function readSite(element: XmlElement, survey: Survey): Site {
  const site: Site = { shapes: [], alertC: [] };
  survey.sites.push(site);
  readShapes(site, element, survey);
  if (site.shapes.length < 2) return site;
  const best = site.shapes.reduce((merit, shape) => Math.max(merit, meritOf(shape)), 0);
  site.display ??= site.shapes.find((shape) => meritOf(shape) === 1)?.coordinates as Point | undefined;
  site.shapes = site.shapes.filter((shape) => meritOf(shape) === best);
  // Two approximate shapes are two sketches of the same thing.
  if (site.shapes[0]?.approximate) site.shapes = [site.shapes.reduce(moreDetailed)];
  return site;
}

function turnSwappedLists({ coordinates }: Survey): void {
  if (coordinates.size < 2) return;
  const displays: Point[] = [];
  for (const { element, points, fault } of coordinates.values()) {
    if (points[0] && !fault && element.name.endsWith('ForDisplay')) displays.push(points[0]);
  }
  if (displays.length === 0) return;
  for (const list of coordinates.values()) if (list.element.children.length === 0) turnTowardsDisplay(list, displays);
}

/** Reads the location elements of a record or a predefined location. */
export function readSites(
  elements: XmlElement[],
  context: ReadingContext,
): { sites: Site[]; coordinates: Coordinates[] } {
  const holders = new Set<XmlElement>();
  const pointsIn: PointsIn = (element) => {
    if (!element) return [];
    const own = survey.coordinates.get(element)?.points;
    if (own || !holders.has(element)) return own ?? [];
    const { children } = element;
    return children.length === 1 ? pointsIn(children[0]) : children.flatMap(pointsIn);
  };
  const survey: Survey = { sites: [], coordinates: new Map(), holders, pointsIn, context };
  for (const element of elements) collect(element, survey);
  turnSwappedLists(survey);
  for (const element of elements) readSite(element, survey);
  return {
    sites: survey.sites.filter((site) => site.shapes[0] ?? site.display ?? site.alertC[0] ?? site.predefined),
    coordinates: [...survey.coordinates.values()],
  };
}
