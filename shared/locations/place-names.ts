import { capitalised } from '../base/wording.ts';
import { enumOf, labelOf, numberOf } from '../datex/values.ts';
import { isInformative, wordsFor } from '../datex/words.ts';
import { child, type XmlElement } from '../document/element.ts';
import { inIndexOrder } from './methods.ts';
import { OTHER_PLACE_ELEMENTS } from './sites.ts';

/** The names and descriptions that a location gives. */
export interface PlaceNames {
  /** The road's number, else its name. */
  road?: string;
  street?: string;
  direction?: string;
  from?: string;
  to?: string;
  place?: string;
  /** Such as "exit slip road" or "in tunnel". */
  part?: string;
  /** The supplier's own sentence. */
  description?: string;
  /** Such as "towards Lyon" or "heading east", for want of a direction. */
  heading?: string;
  lanes?: string[];
}

const COMPASS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];
const NOT_SHOWN = new Set(['aligned', 'opposite', 'positive', 'negative', 'mainCarriageway', 'unspecifiedCarriageway']);
/** A name such as "M23 northbound between J8 and J7" begins with the road. */
const LEADING_ROAD = /^[A-Z]{1,3}[- ]?\d{1,4}[A-Za-z]?(\(M\))?(?=$|[\s,])/;

const LEG = 'locationContainedInItinerary';

type Collector = (element: XmlElement, names: PlaceNames) => void;

function wordsOf(element: XmlElement): string | undefined {
  const value = enumOf(element);
  return isInformative(value) && !NOT_SHOWN.has(value) ? wordsFor(value) : undefined;
}

const first =
  (key: Exclude<keyof PlaceNames, 'lanes'>, read: (element: XmlElement) => string | undefined): Collector =>
  (element, names) => {
    names[key] ??= read(element);
  };

/** The end of a stretch, or the point, that the element lies in. */
function roleOf(element: XmlElement): 'from' | 'to' | 'place' {
  for (let step = element.parent; step && step.name !== 'situationRecord'; step = step.parent) {
    if (step.name === 'from' || step.name === 'fromPoint' || step.name.includes('Secondary')) return 'from';
    if (step.name === 'to' || step.name === 'toPoint') return 'to';
    if (step.name.includes('Primary')) return step.parent?.name === 'alertCPoint' ? 'place' : 'to';
  }
  return 'place';
}

const pointName: Collector = (element, names) => {
  names[roleOf(element)] ??= labelOf(element);
};

const tpegName: Collector = (element, names) => {
  const type = enumOf(element.parent?.children.find(({ name }) => name.endsWith('DescriptorType')))?.toLowerCase();
  const text = labelOf(element);
  if (type === 'linkname' || type === 'tpegilcname1') {
    const road = text && LEADING_ROAD.exec(text)?.[0];
    if (road && text.length > road.length + 12) names.description ??= text;
    names.road ??= road ?? text;
  } else if (type === 'locallinkname') names.street ??= text;
  else if (type !== 'nationname' && type !== 'tpegilcname3') pointName(element, names);
};

const kilometres =
  (perKilometre: number): Collector =>
  (element, names) => {
    const value = numberOf(element);
    if (value !== undefined) names[roleOf(element)] ??= `km ${value / perKilometre}`;
  };

/** Suppliers send 0 for a bearing that they do not know. */
function headingOf(element: XmlElement): string | undefined {
  const degrees = numberOf(element);
  return degrees && degrees > 0 ? `heading ${COMPASS[Math.round(degrees / 45) % 8]}` : undefined;
}

const lane: Collector = (element, names) => {
  const number = numberOf(child(element, 'laneNumber'));
  const usage = enumOf(child(element, 'laneUsage') ?? element);
  const words = usage === 'allLanesCompleteCarriageway' ? 'all lanes' : usage && wordsFor(usage);
  const name = words ?? (number === undefined ? undefined : `lane ${number}`);
  names.lanes ??= [];
  if (name && !names.lanes.includes(name)) names.lanes.push(name);
};

const direction = first('direction', wordsOf);
const towards = first('heading', (element) => labelOf(element)?.replace(/^/, 'towards '));
const part = first('part', wordsOf);

const COLLECTORS = new Map<string, Collector>(
  Object.entries({
    roadNumber: first('road', labelOf),
    roadName: first('street', labelOf),
    tpegDirection: direction,
    tpegDirectionRoad: direction,
    directionBound: direction,
    directionRelative: direction,
    directionAtPoint: direction,
    directionBoundAtPoint: direction,
    directionOnLinearSection: direction,
    directionBoundOnLinearSection: direction,
    directionRelativeAtPoint: direction,
    directionRelativeOnLinearSection: direction,
    alertCDirectionCoded: direction,
    alertCAffectedDirection: direction,
    alertCDirectionNamed: towards,
    roadDestination: towards,
    directionNamed: towards,
    carriageway: part,
    locationDescriptor: part,
    infrastructureDescriptor: part,
    locationDescription: first('description', labelOf),
    descriptor: tpegName,
    alertCLocationName: pointName,
    referentName: pointName,
    kilometerPoint: kilometres(1),
    referencePointDistance: kilometres(1000),
    bearing: first('heading', headingOf),
    municipality: first('place', labelOf),
    areaName: first('place', labelOf),
    gmlAreaName: first('place', labelOf),
    lane,
    lanes: lane,
  }),
);

function collect(element: XmlElement, names: PlaceNames): void {
  const isItinerary = child(element, LEG) !== undefined;
  for (const next of isItinerary ? inIndexOrder(element.children) : element.children) {
    const { to } = names;
    // An itinerary ends where its last leg does.
    if (next.name === LEG) names.to = undefined;
    COLLECTORS.get(next.name)?.(next, names);
    if (next.children.length > 0 && !OTHER_PLACE_ELEMENTS.has(next.name)) collect(next, names);
    names.to ??= to;
  }
}

export function readPlaceNames(location: XmlElement | undefined): PlaceNames {
  const names: PlaceNames = {};
  if (location) collect(location, names);
  if (!names.road && names.street && LEADING_ROAD.exec(names.street)?.[0] === names.street) names.road = names.street;
  return names;
}

/** Fills in the names that the record lacks from tables and predefined locations. */
export function completedNames(own: PlaceNames, found: PlaceNames[]): PlaceNames {
  if (found.length === 0) return own;
  const all = [own, ...found];
  const hasEnds = own.from ?? own.to;
  return {
    ...own,
    road: all.find(({ road }) => road)?.road,
    street: all.find(({ street }) => street)?.street,
    direction: all.find(({ direction }) => direction)?.direction,
    from: hasEnds ? own.from : found.find(({ from }) => from)?.from,
    to: hasEnds ? own.to : found.findLast(({ to }) => to)?.to,
    place: all.find(({ place }) => place)?.place,
    description: all.find(({ description }) => description)?.description,
  };
}

/** A bare number would not read as a road. */
const roadWords = (road: string): string => (/^\d+[a-z]?$/i.test(road) ? `Road ${road}` : road);

/** Such as "A4 westbound, J7 to J8". A direction alone names no place, but beside a position it tells the carriageway. */
export function describePlace(names: PlaceNames, isPlaced: boolean): string | undefined {
  const { road, street, direction, from, to, place, part, description, heading } = names;
  const way = road ? roadWords(road) : street;
  const oneWay = way && direction && direction !== wordsFor('bothWays');
  const lead = oneWay ? `${way} ${direction}` : way;
  // A road "R150" is "Rv. 150" in a sentence.
  if (description && (!road || description.includes(road.replace(/^\D+(?=\d)/, '')))) return description;
  const stretch = from && to && from !== to ? `${from} to ${to}` : (from ?? to);
  const parts = [
    lead,
    road && street !== road && street,
    ...(description ? [description] : [stretch, place !== stretch && place, part]),
  ];
  const course = !oneWay && (direction ?? heading);
  const isUsefulAlone = course && (isPlaced ? course !== wordsFor('bothWays') : course.startsWith('towards '));
  return isUsefulAlone || parts.some(Boolean) ? capitalised([...parts, course].filter(Boolean).join(', ')) : undefined;
}
