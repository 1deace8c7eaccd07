import { numberOf } from '../datex/values.ts';
import { child, children, descendant, textOf, type XmlElement } from '../document/element.ts';
import {
  approximately,
  areaWithin,
  circle,
  lengthOf,
  lineThrough,
  type Point,
  pointAlong,
  rectangle,
  type Shape,
  trimmed,
} from './geometry.ts';
import { type OpenlrPath, pathLine, pathPoint } from './openlr-path.ts';

/** The placed coordinates at and below an element, in document order. */
export type PointsIn = (element: XmlElement | undefined) => Point[];

/** Makes the shape of an element that holds the child for which the method is listed. */
type Method = (element: XmlElement, pointsIn: PointsIn) => Shape | undefined;

/** How many times longer a road can be than the straight lines between its given points. */
const MAX_DETOUR_FACTOR = 3;
const START = /^(from|start)|Start/;
const END = /^(to|end)([A-Z]|$)|End/;
const BETWEEN = /intermediate|^pointCoordinates$/i;

/** The standard has an attribute; some serialisers write an element. */
const indexOf = (element: XmlElement): number => Number(element.attributes.index ?? textOf(element, 'index'));

/** Sorted by their `index`, where they have one. */
export const inIndexOrder = (elements: XmlElement[]): XmlElement[] =>
  elements.toSorted((a, b) => indexOf(a) - indexOf(b) || 0);

const point: Method = (element, pointsIn) => lineThrough(pointsIn(element));

const polygon: Method = (element, pointsIn) =>
  areaWithin(pointsIn(child(element, 'exterior')), children(element, 'interior').map(pointsIn));

const corners: Method = (element, pointsIn) => areaWithin(inIndexOrder(element.children).flatMap(pointsIn));

const disc: Method = (element, pointsIn) => {
  const [centre] = pointsIn(element);
  return centre && circle(centre, numberOf(child(element, 'radius') ?? child(element, 'openlrRadius')) ?? 0);
};

const box: Method = (element, pointsIn) => {
  const [near] = pointsIn(descendant(element, 'openlrLowerLeft'));
  const [far] = pointsIn(descendant(element, 'openlrUpperRight'));
  const [columns = 1, rows = 1] = ['openlrNumColumns', 'openlrNumRows'].map((name) =>
    numberOf(descendant(element, name)),
  );
  return near && far && rectangle(near, far, Math.max(columns, 1), Math.max(rows, 1));
};

const openlr: Method = (element, pointsIn) => {
  const interest = pointsIn(child(element, 'openlrCoordinate') ?? child(element, 'openlrCoordinates'));
  if (interest.length > 0) return lineThrough(interest);
  const references = children(element, 'openlrLocationReferencePoint');
  const path: OpenlrPath = {
    points: [...references, child(element, 'openlrLastLocationReferencePoint')].flatMap(pointsIn),
    lengths: references.map((reference) => numberOf(descendant(reference, 'openlrDistanceToNextLRPoint'))),
    fromStart: numberOf(descendant(element, 'openlrPositiveOffset')) ?? 0,
    fromEnd: numberOf(descendant(element, 'openlrNegativeOffset')) ?? 0,
  };
  if (child(element, 'openlrLastLine')) return approximately(areaWithin(path.points));
  return element.name.includes('Point') || child(element, 'openlrSideOfRoad') ? pathPoint(path) : pathLine(path);
};

/** A start, any points between, and an end: TPEG, and the many extensions that do the same under other names. */
const fromTo: Method = (element, pointsIn) => {
  const start = element.children.find(({ name }) => START.test(name));
  const end = element.children.find(({ name }) => END.test(name));
  const between = inIndexOrder(element.children.filter(({ name }) => BETWEEN.test(name)));
  const shape = lineThrough([start, ...between, end].flatMap(pointsIn));
  return shape?.type === 'Point' ? shape : approximately(shape);
};

const framedPoint: Method = (element, pointsIn) =>
  lineThrough(pointsIn(child(element, 'framedPoint'))) ?? fromTo(element, pointsIn);

/** The metres from the start of a linear element; undefined for a distance from a referent. */
function metresAlong(distance: XmlElement | undefined, road: Point[]): number | undefined {
  if (road.length < 2 || child(distance, 'fromReferent')) return undefined;
  const percentage = numberOf(child(distance, 'percentageDistanceAlong'));
  return percentage === undefined ? numberOf(child(distance, 'distanceAlong')) : (percentage * lengthOf(road)) / 100;
}

function fromReferent(distance: XmlElement | undefined, pointsIn: PointsIn): Point[] {
  const [from] = pointsIn(child(distance, 'fromReferent'));
  if (!from) return [];
  const towards = pointsIn(child(distance, 'towardsReferent'));
  return [pointAlong([from, ...towards], numberOf(child(distance, 'distanceAlong')) ?? 0)];
}

/** Linear referencing (ISO 19148), as far as the element or its referents carry coordinates. */
const alongElement: Method = (element, pointsIn) => {
  const linearElement = child(element, 'linearElement');
  const outline = linearElement && fromTo(linearElement, pointsIn);
  const road = outline?.type === 'LineString' ? outline.coordinates : pointsIn(linearElement);
  const distances = ['distanceAlongLinearElement', 'fromPoint', 'toPoint'].flatMap(
    (name) => child(element, name) ?? [],
  );
  const metres = distances.flatMap((distance) => metresAlong(distance, road) ?? []);
  if (metres.length > 0 && metres.length === distances.length) {
    const [near, far] = [Math.min(...metres), Math.max(...metres)];
    // Such distances are placeholders, or the road's own kilometres, and say nothing about this element.
    if (near > MAX_DETOUR_FACTOR * lengthOf(road) || (far === 0 && metres.length > 1))
      return approximately(lineThrough(road));
    const stretch = near === far ? [pointAlong(road, near)] : trimmed(road, near, Math.max(lengthOf(road) - far, 0));
    return approximately(lineThrough(stretch));
  }
  const referents = distances.flatMap((distance) => fromReferent(distance, pointsIn));
  return approximately(lineThrough(referents.length > 0 ? referents : road));
};

/**
 * The location methods, by a child element that identifies each. The names of the elements themselves differ between
 * versions and national extensions; these do not.
 */
const METHODS = new Map<string, Method>(
  Object.entries({
    latitude: point,
    sjtskX: point,
    posList: point,
    pos: point,
    framedPoint,
    exterior: polygon,
    radius: disc,
    openlrRadius: disc,
    openlrRectangle: box,
    openlrPolygonCorners: corners,
    openlrLocationReferencePoint: openlr,
    linearElement: alongElement,
  }),
);

/** The method by which an element makes a shape. Undefined where it only holds others that may. */
export function methodOf(element: XmlElement): Method | undefined {
  // Version 2's polygon is a bare list of corners.
  if (element.name === 'polygonArea') return corners;
  for (const { name } of element.children) if (METHODS.has(name)) return METHODS.get(name);
  // Bavaria leaves out its start and its end.
  if (element.name === 'linearByCoordinates') return fromTo;
  const has = (role: RegExp): boolean => element.children.some(({ name, children }) => children[0] && role.test(name));
  return element.children.length > 1 && has(START) && has(END) ? fromTo : undefined;
}
