import type { ReadingContext } from '../model/situation.ts';
import { child, textOf, type XmlElement } from '../xml/element.ts';
import { type AlertCReference, readAlertC } from './alert-c.ts';
import { type Coordinates, readPoint, readPosList } from './coordinates.ts';
import { isNearCountry } from './country.ts';
import { isDegrees, type Point, pointsOf, type Shape } from './geometry.ts';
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

/** Reads all coordinates below an element, and notes on the way up which elements have any. */
function collect(element: XmlElement, survey: Survey): boolean {
  let holds = false;
  for (const next of element.children) {
    if (next.children.length > 0) {
      if (!ELSEWHERE.has(next.name) && collect(next, survey)) holds = true;
    } else if (next.name === 'posList') {
      survey.coordinates.set(element, readPosList(next, survey.context));
      holds = true;
    } else if (next.name === 'latitude' || (next.name === 'longitude' && !survey.coordinates.has(element))) {
      survey.coordinates.set(element, readPoint(element, survey.context));
      holds = true;
    }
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

function readLeaf(leaf: XmlElement, site: Site, survey: Survey): void {
  if (leaf.name.startsWith('predefined')) {
    if (leaf.name.endsWith('Reference')) site.predefined = leaf.attributes.id?.trim() || textOf(leaf);
  } else if (OPENLR_LIKE.test(leaf.text)) {
    const shape = binaryOpenlr(leaf, survey.context);
    if (shape) site.shapes.push(shape);
  }
}

function readInto(site: Site, element: XmlElement, survey: Survey): void {
  const members: XmlElement[] = [];
  for (const next of element.children) {
    const { name } = next;
    if (next.children.length === 0) readLeaf(next, site, survey);
    else if (MEMBERS.has(name)) members.push(next);
    else if (name.endsWith('ForDisplay')) site.display ??= survey.pointsIn(next)[0];
    else if (name.startsWith('alertC') && child(next, 'alertCLocationTableNumber')) {
      const reference = readAlertC(next);
      if (reference) site.alertC.push(reference);
    } else if (!ELSEWHERE.has(name)) readShapes(site, next, survey);
  }
  for (const member of members.length > 1 ? inIndexOrder(members) : members) readSite(member, survey);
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

function readSite(element: XmlElement, survey: Survey): void {
  const site: Site = { shapes: [], alertC: [] };
  survey.sites.push(site);
  readShapes(site, element, survey);
  if (site.shapes.length < 2) return;
  const best = site.shapes.reduce((merit, shape) => Math.max(merit, meritOf(shape)), 0);
  site.display ??= site.shapes.find((shape) => meritOf(shape) === 1)?.coordinates as Point | undefined;
  site.shapes = site.shapes.filter((shape) => meritOf(shape) === best);
  // Two approximate shapes are two sketches of the same thing.
  if (site.shapes[0]?.approximate) site.shapes.length = 1;
}

/** Reads the location elements of a record or a predefined location. */
export function readSites(
  elements: XmlElement[],
  context: ReadingContext,
): { sites: Site[]; coordinates: Coordinates[] } {
  const holders = new Set<XmlElement>();
  const pointsIn: PointsIn = (element) => {
    if (!element || !holders.has(element)) return [];
    return survey.coordinates.get(element)?.points ?? element.children.flatMap(pointsIn);
  };
  const survey: Survey = { sites: [], coordinates: new Map(), holders, pointsIn, context };
  for (const element of elements) {
    collect(element, survey);
    readSite(element, survey);
  }
  return {
    sites: survey.sites.filter((site) => site.shapes[0] ?? site.display ?? site.alertC[0] ?? site.predefined),
    coordinates: [...survey.coordinates.values()],
  };
}
