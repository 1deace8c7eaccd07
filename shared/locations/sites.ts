import type { ReadingContext } from '../model/situation.ts';
import { child, textOf, type XmlElement } from '../xml/element.ts';
import { type AlertCReference, readAlertC } from './alert-c.ts';
import { type Coordinates, readPoint, readPosList } from './coordinates.ts';
import { isNearCountry } from './country.ts';
import { type Point, pointsOf, type Shape } from './geometry.ts';
import { cornerList, fromTo, inIndexOrder, METHODS, type PointsIn } from './methods.ts';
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
  pointsIn: PointsIn;
  context: ReadingContext;
}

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
function collect(element: XmlElement, survey: Survey, holders: Set<XmlElement>): boolean {
  let holds = false;
  for (const next of element.children) {
    if (next.children.length > 0) {
      if (!ELSEWHERE.has(next.name) && collect(next, survey, holders)) holds = true;
    } else if (next.name === 'posList') {
      survey.coordinates.set(element, readPosList(next, survey.context));
      holds = true;
    } else if (next.name === 'latitude' || (next.name === 'longitude' && !survey.coordinates.has(element))) {
      survey.coordinates.set(element, readPoint(element, survey.context));
      holds = true;
    }
  }
  if (holds) holders.add(element);
  return holds;
}

function shapeOf(element: XmlElement, { pointsIn }: Survey): Shape | undefined | 'none' {
  if (element.name === 'polygonArea') return cornerList(element, pointsIn);
  for (const { name } of element.children) {
    const method = METHODS.get(name);
    if (method) return method(element, pointsIn);
  }
  return fromTo(element, pointsIn) ?? 'none';
}

/** No standard element carries binary OpenLR, so it is known by "openlr" in a name near it, and by decoding. */
function binaryOpenlr(leaf: XmlElement, { country }: ReadingContext): Shape | undefined {
  const { name, text, parent } = leaf;
  const label = name === 'externalLocationCode' ? textOf(parent, 'externalReferencingSystem') : name + parent?.name;
  const shape = /open\W?lr/i.test(label ?? '') ? decodeOpenlr(text.trim()) : undefined;
  const plausible = (point: Point): boolean => Math.abs(point[1]) <= 90 && isNearCountry(point, country) !== false;
  return shape && pointsOf(shape).some(plausible) ? shape : undefined;
}

function readLeaf(leaf: XmlElement, site: Site, survey: Survey): void {
  if (leaf.name.startsWith('predefined')) {
    if (leaf.name.endsWith('Reference')) site.predefined = leaf.attributes.id?.trim() || textOf(leaf);
  } else if (leaf.text.length >= 10) {
    const shape = binaryOpenlr(leaf, survey.context);
    if (shape) site.shapes.push(shape);
  }
}

function readInto(site: Site, element: XmlElement, survey: Survey, holders: Set<XmlElement>): void {
  const members: XmlElement[] = [];
  for (const next of element.children) {
    const { name } = next;
    if (next.children.length === 0) readLeaf(next, site, survey);
    else if (MEMBERS.has(name)) members.push(next);
    else if (name.endsWith('ForDisplay')) site.display ??= survey.pointsIn(next)[0];
    else if (name.startsWith('alertC') && child(next, 'alertCLocationTableNumber')) {
      const reference = readAlertC(next);
      if (reference) site.alertC.push(reference);
    } else if (!ELSEWHERE.has(name)) readShapes(site, next, survey, holders);
  }
  for (const member of members.length > 1 ? inIndexOrder(members) : members) readSite(member, survey, holders);
}

function readShapes(site: Site, element: XmlElement, survey: Survey, holders: Set<XmlElement>): void {
  const shape = holders.has(element) ? shapeOf(element, survey) : 'none';
  if (shape === 'none') readInto(site, element, survey, holders);
  else if (shape) site.shapes.push(shape);
}

/** A line or an area says more than a point, and an exact shape more than an approximate one. */
const meritOf = (shape: Shape): number => (shape.type === 'Point' ? 0 : 2) + (shape.approximate ? 0 : 1);

function readSite(element: XmlElement, survey: Survey, holders: Set<XmlElement>): void {
  const site: Site = { shapes: [], alertC: [] };
  survey.sites.push(site);
  readShapes(site, element, survey, holders);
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
  const survey: Survey = { sites: [], coordinates: new Map(), pointsIn, context };
  for (const element of elements) {
    collect(element, survey, holders);
    readSite(element, survey, holders);
  }
  return {
    sites: survey.sites.filter((site) => site.shapes[0] ?? site.display ?? site.alertC[0] ?? site.predefined),
    coordinates: [...survey.coordinates.values()],
  };
}
