import { remembering } from '../../base/remembering.ts';
import type { Time } from '../../base/time.ts';
import { digestOf } from '../../datex/digest.ts';
import { isTrue } from '../../datex/values.ts';
import { child, descendant, typeOf, type XmlElement } from '../../document/element.ts';
import type { ReadValue } from '../../model/item.ts';
import { MADE_UP_ID, type ReadingContext } from '../../model/situation.ts';
import {
  anyChild,
  type Identity,
  identityIn,
  identityOf,
  indexOf,
  numberValue,
  timeOf,
  unwrapped,
  wordValue,
} from '../items/fields.ts';
import { type ReadStatus, readItemPlace } from '../layer.ts';
import type { ReadOptions } from '../type.ts';
import { lanesIn, vehicleClassOf } from './channel.ts';
import { layer } from './layer.ts';
import { forecastOf, MEASURED, type Measured } from './quantities.ts';

const BY_ELEMENT = new Map(MEASURED.flatMap((measured) => measured.elements.map((name) => [name, measured])));
/** The children of a `DataValue` that are not its value. JSON may have its attributes among them. */
const NOT_THE_VALUE =
  /^(dataError|reasonForDataError|accuracy|computationalMethod|numberOf\w+|smoothingFactor|standardDeviation|supplierCalculatedDataQuality)$/;
/** Below these, a standard name such as `speed` means something else. Friction came to version 2 as an extension. */
const HOLDS_OTHER_VALUES = /^(speedPercentile|(?!_?roadSurface|friction).*Extension)$/;
const isValueName = remembering((name) => !NOT_THE_VALUE.test(name));
const KMH_PER_METRE_PER_SECOND = 3.6;
/** A byte with all bits set. */
const NO_SPEED = 255;

/** What one value's elements say beside their quantities. */
interface Entry {
  context: ReadingContext;
  values: ReadValue[];
  location?: XmlElement;
  time?: XmlElement;
  vehicles?: XmlElement;
  lanes?: XmlElement;
  isFaulty?: boolean;
  isForecast?: boolean;
}

const holdsValue = ({ name, children }: XmlElement): boolean => children.length === 0 && isValueName(name);

/** In version 1 the holder is the value itself. */
function readValue(holder: XmlElement, { name: quantity, range }: Measured): ReadValue {
  const element = holder.children.length === 0 ? holder : holder.children.find(holdsValue);
  if (!element || isTrue(child(holder, 'dataError'))) return { quantity, value: null, element: element ?? holder };
  if (!range) return wordValue(quantity, element);
  const read = numberValue(quantity, element, range);
  if (typeof read.value !== 'number') return read;
  // Only version 3 repeats this name, and only it has metres a second.
  if (element !== holder && element.name === 'windSpeed') {
    read.value = Math.round(read.value * KMH_PER_METRE_PER_SECOND * 100) / 100;
  }
  const isMark =
    quantity === 'speed'
      ? read.value === NO_SPEED || (read.value === 0 && indexOf(holder, 'numberOfInputValuesUsed') === 0)
      : quantity === 'travel-time' && read.value === 0;
  return isMark ? { quantity, value: null, element, flaw: 'unofficial-mark' } : read;
}

function collect(parent: XmlElement, entry: Entry): void {
  for (const next of parent.children) {
    const measured = BY_ELEMENT.get(next.name);
    if (measured) {
      entry.values.push(readValue(next, measured));
      continue;
    }
    switch (next.name) {
      case 'basicData':
      case 'basicDataValue':
        collectBasicData(next, entry);
        break;
      case 'pertinentLocation':
      case 'affectedLocation':
        entry.location = next;
        break;
      case 'measurementOrCalculationTime':
      case 'time':
        entry.time = next;
        break;
      case 'forVehiclesWithCharacteristicsOf':
      case 'vehicleCharacteristics':
        entry.vehicles = next;
        break;
      case 'locationCharacteristicsOverride':
        entry.lanes = next;
        break;
      case 'measurementEquipmentFault':
      case 'elaboratedDataFault':
      case 'physicalQuantityFault':
        entry.isFaulty = true;
        break;
      case 'fault':
        entry.isFaulty ||= isTrue(next);
        break;
      case 'forecast':
        entry.isForecast = isTrue(next);
        break;
      case 'vehicleType':
        entry.vehicles = parent;
        break;
      default:
        if (next.children.length > 0 && !HOLDS_OTHER_VALUES.test(next.name)) collect(next, entry);
    }
  }
}

function collectBasicData(data: XmlElement, entry: Entry): void {
  const before = entry.values.length;
  entry.time = undefined;
  collect(data, entry);
  const first = entry.values[before]?.quantity;
  // A section without a travel time has none now, whatever it had before.
  if (first !== 'speed' && first !== 'flow' && typeOf(data)?.startsWith('TravelTime') && !child(data, 'travelTime')) {
    entry.values.push({ quantity: 'travel-time', value: null, element: data });
  }
  const time = entry.time && measuredAt(entry.time, entry.context);
  if (time !== undefined) for (const value of entry.values.slice(before)) value.time = time;
}

/** A plain time, or version 3's choice between a time and a period. */
const measuredAt = (time: XmlElement | undefined, context: ReadingContext): Time | undefined =>
  timeOf(time?.children.length ? (child(time, 'timeValue') ?? descendant(time, 'endOfPeriod')) : time, context);

function readEntry(element: XmlElement, index: number | undefined, { context, defaults }: ReadOptions): Entry {
  const entry: Entry = { context, values: [] };
  collect(element, entry);
  entry.isForecast ??= defaults?.isForecast;
  const vehicles = entry.vehicles && vehicleClassOf(entry.vehicles);
  const lane =
    (entry.lanes && lanesIn(entry.lanes, 'measurementLanesOverride')) ??
    (entry.location && lanesIn(descendant(entry.location, 'lane')?.parent, 'lane'));
  for (const value of entry.values) {
    value.index = index;
    if (vehicles) value.vehicles = vehicles;
    if (lane) value.lane = lane;
    if (entry.isForecast) value.quantity = forecastOf(value.quantity);
    if (entry.isFaulty) Object.assign(value, { value: null, flaw: undefined });
  }
  return entry;
}

/** The latest time at which a value was measured. */
function latestOf(values: ReadValue[]): Time | undefined {
  let latest: Time | undefined;
  for (const { time, quantity } of values) {
    if (time !== undefined && time > (latest ?? 0) && !quantity.startsWith(forecastOf(''))) latest = time;
  }
  return latest;
}

function sampleOf(
  element: XmlElement,
  identity: Identity,
  { values, location }: Entry,
  time: Time | undefined,
  { context, defaults }: ReadOptions,
): ReadStatus {
  for (const value of values) if (value.time !== undefined && value.time === time) value.time = undefined;
  const place = readItemPlace(location, context);
  const hasOwnPlace = place?.sites.some(({ shapes, display, alertC }) => shapes[0] ?? display ?? alertC[0]);
  const { id, key, version } = identity;
  const table = defaults?.table?.id;
  return { layer: layer.name, id, key, version, table, time, place: hasOwnPlace ? place : undefined, values, element };
}

export function readSiteMeasurements(element: XmlElement, options: ReadOptions): ReadStatus[] {
  const identity = identityIn(element, 'measurementSiteReference');
  const all: Entry = { context: options.context, values: [] };
  for (const wrapper of element.children) {
    if (wrapper.name !== 'measuredValue' && wrapper.name !== 'physicalQuantity') continue;
    const { values, location } = readEntry(unwrapped(wrapper), indexOf(wrapper, 'index'), options);
    for (const value of values) all.values.push(value);
    all.location ??= location;
  }
  const time = measuredAt(child(element, 'measurementTimeDefault'), options.context);
  return [sampleOf(element, identity, all, time ?? latestOf(all.values), options)];
}

const REFERENCES = [
  'predefinedLocationReference',
  'predefinedItineraryReference',
  'predefinedLocationGroupReference',
  'predefinedNonOrderedLocationGroupReference',
];

/** An entry that names no predefined location is known by its own location, which stays while its `id` may not. */
function placeIdentity(element: XmlElement, location: XmlElement | undefined): Identity {
  for (const name of REFERENCES) {
    const identity = identityOf(descendant(location, name));
    if (identity) return identity;
  }
  const source = anyChild(element, 'source', 'sourceInformation');
  const id = `${MADE_UP_ID}${digestOf(location ?? source)}`;
  return (location ? undefined : identityOf(element)) ?? { id, key: id };
}

export function readElaboratedData(element: XmlElement, options: ReadOptions): ReadStatus[] {
  const entry = readEntry(element, undefined, options);
  if (entry.values.length === 0) return [];
  const time = latestOf(entry.values) ?? options.defaults?.time;
  return [sampleOf(element, placeIdentity(element, entry.location), entry, time, options)];
}
