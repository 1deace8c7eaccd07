import { distance } from 'fastest-levenshtein';
import { capitalised } from '../../../base/wording.ts';
import { enumOf, extendedValues, labelOf } from '../../../datex/values.ts';
import { vehiclesConcerned } from '../../../datex/vehicles.ts';
import { isInformative, wordsFor } from '../../../datex/words.ts';
import { child, typeOf, visit, type XmlElement } from '../../../document/element.ts';
import type { Kind } from '../../../model/record.ts';
import { onlySideLanes } from './side-lanes.ts';

/** What a record is about. */
export interface Subject {
  type: string;
  kind: Kind;
  what: string;
  /** The values of its type enumerations, such as `brokenDownVehicle`. */
  values: string[];
  /** The vehicles that a measure is meant for, where `what` does not name them. */
  vehicles?: string;
}

interface RecordClass {
  kind: Kind;
  /** For a record whose type enumeration says nothing. */
  words: string;
}

/** Each class with its symbol, its words and the elements that refine it. */
// biome-ignore format: one class a line
const TABLE: [type: string, kind: Kind, words: string, ...fields: string[]][] = [
  ['Accident', 'accident', 'accident', 'accidentType', 'collisionType'],
  ['AbnormalTraffic', 'congestion', 'abnormal traffic', 'abnormalTrafficType', 'trafficFlowCharacteristics', 'relativeTrafficFlow'],
  ['VehicleObstruction', 'obstruction', 'vehicle obstruction', 'vehicleObstructionType'],
  ['GeneralObstruction', 'obstruction', 'obstruction', 'obstructionType'],
  ['AnimalPresenceObstruction', 'obstruction', 'animals on the road', 'animalPresenceType'],
  ['EnvironmentalObstruction', 'obstruction', 'natural obstruction', 'environmentalObstructionType'],
  ['InfrastructureDamageObstruction', 'obstruction', 'damaged infrastructure', 'infrastructureDamageType'],
  ['EquipmentDamageObstruction', 'obstruction', 'damaged equipment', 'equipmentDamageType'],
  ['MaintenanceWorks', 'roadworks', 'roadworks', 'roadMaintenanceType'],
  ['ConstructionWorks', 'roadworks', 'construction work', 'constructionWorkType'],
  ['Roadworks', 'roadworks', 'roadworks'],
  ['RoadOrCarriagewayOrLaneManagement', 'restriction', 'lane management', 'roadOrCarriagewayOrLaneManagementType'],
  ['SpeedManagement', 'restriction', 'speed limit', 'speedManagementType'],
  ['GeneralNetworkManagement', 'restriction', 'traffic management', 'generalNetworkManagementType'],
  ['NetworkManagement', 'restriction', 'traffic management', 'networkManagementType'],
  ['WinterDrivingManagement', 'restriction', 'winter driving rules', 'winterEquipmentManagementType'],
  ['GeneralInstructionOrMessageToRoadUsers', 'other', 'message to road users', 'generalInstructionToRoadUsersType'],
  ['ReroutingManagement', 'diversion', 'diversion', 'reroutingManagementType'],
  ['PoorEnvironmentConditions', 'weather', 'bad weather', 'poorEnvironmentType'],
  ['WeatherRelatedRoadConditions', 'surface', 'weather on the road surface', 'weatherRelatedRoadConditionType'],
  ['NonWeatherRelatedRoadConditions', 'surface', 'road surface hazard', 'nonWeatherRelatedRoadConditionType'],
  ['RoadSurfaceConditions', 'surface', 'road surface conditions'],
  ['RoadConditions', 'surface', 'road conditions'],
  ['Conditions', 'weather', 'driving conditions', 'drivingConditionType'],
  ['PublicEvent', 'event', 'public event', 'publicEventType'],
  ['DisturbanceActivity', 'event', 'disturbance', 'disturbanceActivityType'],
  ['AuthorityOperation', 'event', 'operation by the authorities', 'authorityOperationType'],
  ['Activities', 'event', 'activity'],
  ['EquipmentOrSystemFault', 'equipment', 'equipment fault', 'equipmentOrSystemFaultType'],
  ['PoorRoadInfrastructure', 'equipment', 'poor road infrastructure', 'poorRoadInfrastructureType'],
  ['RoadsideAssistance', 'other', 'roadside assistance', 'roadsideAssistanceType'],
  ['RoadOperatorServiceDisruption', 'equipment', 'service disruption', 'roadOperatorServiceDisruptionType'],
  ['RoadsideServiceDisruption', 'other', 'service disruption', 'roadsideServiceDisruptionType'],
  ['ServiceDisruption', 'other', 'service disruption', 'serviceDisruptionType'],
  ['TransitInformation', 'other', 'public transport', 'transitServiceInformation'],
  ['CarParks', 'other', 'car park', 'carParkStatus'],
];
const CLASSES = new Map<string, RecordClass>(TABLE.map(([type, kind, words]) => [type, { kind, words }]));
const FIELDS = new Map(TABLE.flatMap(([type, , , ...fields]) => fields.map((field) => [field, type] as const)));

/** Values that shut a road or a carriageway. A lane closure leaves it open. */
const CLOSURES = new Set([
  'roadClosed',
  'carriagewayClosures',
  'overnightClosures',
  'closedPermanentlyForTheWinter',
  'intermittentClosures',
  'intermittentShortTermClosures',
  'laneOrCarriagewayClosed',
  'bridgeSwingInOperation',
]);
/** Closures that say only "closed", so the lanes named show what is closed. */
const PLAIN_CLOSURES = new Set(['roadClosed', 'carriagewayClosures', 'laneOrCarriagewayClosed', 'laneClosures']);
/** The causes whose names are not those of a class. */
const CAUSE_KINDS = new Map<string | undefined, Kind>([
  ['congestion', 'congestion'],
  ['holidayTraffic', 'congestion'],
  ['shearWeightOfTraffic', 'congestion'],
  ['earlierAccident', 'accident'],
  ['poorWeather', 'weather'],
  ['frost', 'weather'],
  ['excessiveHeat', 'weather'],
  ['equipmentFailure', 'equipment'],
  ['roadsideEvent', 'event'],
  ['disturbance', 'event'],
  ['roadworks', 'roadworks'],
]);
/** What Switzerland adds to `validityStatus`, without giving the hours. */
const TIME_QUALIFIERS = new Map(
  Object.entries({ duringTheNight: 'at night only', duringTheDayTime: 'by day only', severalTimes: 'at times' }),
);
const MAX_VALUES = 2;

const isTypeField = ({ name, children }: XmlElement): boolean => children.length === 0 && FIELDS.has(name);

function typeFieldsIn(element: XmlElement | undefined): XmlElement[] {
  const fields: XmlElement[] = [];
  if (element) visit(element, (next) => isTypeField(next) && fields.push(next));
  return fields;
}

/** The record's own type fields; else those that a profile has wrapped, or put in its cause, as Spain's does. */
function typeFieldsOf(record: XmlElement, type: string | undefined): XmlElement[] {
  const own = record.children.filter(isTypeField);
  if (own.length > 0) return own;
  const cause = child(record, 'cause');
  const wrapped = record.children.filter((next) => next !== cause).flatMap(typeFieldsIn);
  return wrapped.length > 0 || CLASSES.has(type ?? '') ? wrapped : typeFieldsIn(cause);
}

/** Two classes say what is affected in one field and how in another. */
function qualified(record: XmlElement, words: string): string {
  const thing = enumOf(child(record, 'faultyEquipmentOrSystemType') ?? child(record, 'transitServiceType'));
  if (isInformative(thing)) return `${wordsFor(thing)}: ${words}`;
  return child(record, 'equipmentOrSystemFaultType') && !words.startsWith('equipment') ? `equipment ${words}` : words;
}

/** The class that a bare `causeType` stands for: `roadMaintenance` is told in `roadMaintenanceType`, and so on. */
function classOfCause(record: XmlElement): string | undefined {
  const cause = enumOf(child(record, 'cause', 'causeType'));
  return (
    cause && (FIELDS.get(`${cause}Type`) ?? [...CLASSES.keys()].find((type) => type.startsWith(capitalised(cause))))
  );
}

/** The class that an unknown type misspells. A short name may have one typo: "Incident" is not "Accident". */
function classMeantBy(type: string): string | undefined {
  if (CLASSES.has(type)) return undefined;
  const written = type.toLowerCase();
  return TABLE.find(([name]) => distance(written, name.toLowerCase()) <= (name.length > 12 ? 2 : 1))?.[0];
}

function kindOf(known: RecordClass | undefined, values: string[]): Kind {
  if (values.includes('newRoadworksLayout')) return 'roadworks';
  if (values.some((value) => CLOSURES.has(value))) return 'closure';
  return values.includes('laneClosures') ? 'lane-closure' : (known?.kind ?? 'other');
}

function valueWords(values: string[], known: RecordClass | undefined): string | undefined {
  if (values.length < 2) return values[0] && wordsFor(values[0]);
  // "Accident" adds nothing to "collision".
  const specific = [...new Set(values.map(wordsFor))].filter((phrase) => phrase !== known?.words);
  return specific.slice(0, MAX_VALUES).join(', ');
}

function readWhat(record: XmlElement): Subject {
  const stated = typeOf(record) || undefined;
  const fields = typeFieldsOf(record, stated);
  const implied = FIELDS.get(fields.at(-1)?.name ?? '');
  const type = (stated && classMeantBy(stated)) ?? stated ?? implied ?? 'SituationRecord';
  const known = CLASSES.get(type) ?? CLASSES.get(implied ?? classOfCause(record) ?? '');
  const values = fields.map(enumOf).filter(isInformative);
  const words =
    valueWords(values, known) ||
    (known?.words ?? wordsFor(labelOf(child(record, 'genericSituationRecordName')) ?? type));
  const kind = kindOf(known, values);
  const vehicles = vehiclesConcerned(record);
  const sideLanes = values.length === 1 && PLAIN_CLOSURES.has(values[0] as string) && onlySideLanes(record);
  if (sideLanes) return { type, kind: 'restriction', what: capitalised(`${sideLanes} closed`), values, vehicles };
  // A road that is closed only to high loads is open to nearly everyone.
  if (kind === 'closure' && vehicles)
    return { type, kind: 'restriction', what: capitalised(`${words} for ${vehicles}`), values };
  return { type, kind, what: capitalised(qualified(record, words)), values, vehicles };
}

export function readSubject(record: XmlElement): Subject {
  const subject = readWhat(record);
  const when = extendedValues(child(record, 'validity'), 'validityStatus').flatMap(
    (value) => TIME_QUALIFIERS.get(value) ?? [],
  );
  // "At night only" beside "by day only" would restrict nothing.
  if (when.length === 1) subject.what += `, ${when[0]}`;
  return subject;
}

/** The kind of what a record names as its cause. */
export function kindOfCause(record: XmlElement): Kind | undefined {
  const cause = child(record, 'cause');
  if (!cause) return undefined;
  const detailed = FIELDS.get(typeFieldsIn(cause)[0]?.name ?? '');
  return (
    CAUSE_KINDS.get(enumOf(child(cause, 'causeType'))) ?? CLASSES.get(classOfCause(record) ?? detailed ?? '')?.kind
  );
}

/** The cause in a few words, where the record names one. */
export function readCause(record: XmlElement): string | undefined {
  const cause = child(record, 'cause');
  if (!cause) return undefined;
  const value = [...typeFieldsIn(cause), child(cause, 'causeType')].map(enumOf).find(isInformative);
  return value && wordsFor(value);
}
