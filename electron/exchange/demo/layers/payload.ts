import { MINUTE, type Time } from '../../../../shared/base/time.ts';
import { dateTime, documentOf } from '../elements.ts';
import type { RoadPlace, Waypoint } from '../places.ts';

/** One of the demo's further addresses. What it publishes depends on the clock alone. */
export interface DemoAddress {
  name: string;
  intervalSeconds: number;
  /** The publication's class, whose prefix is also that of its content. */
  type: string;
  content(now: Time, origin: string): object;
}

export const TABLE_SECONDS = 3600;
export const STATUS_SECONDS = 30;

const NAMESPACES = {
  d2: 'd2Payload',
  com: 'common',
  loc: 'locationReferencing',
  roa: 'roadTrafficData',
  vms: 'vms',
  fac: 'facilities',
  prk: 'parking',
  egi: 'energyInfrastructure',
  tro: 'trafficRegulation',
  cz: 'controlledZone',
  fst: 'faultAndStatus',
};

export const HEADER = { headerInformation: { 'com:informationStatus': 'real' } };

export const words = (text: string): object => ({ 'com:values': { value: { '@lang': 'en', '#text': text } } });

export const identified = (id: string): object => ({ '@id': `DEMO-${id}`, '@version': 1 });

export const reference = (id: string, targetClass: string): object => ({
  ...identified(id),
  '@targetClass': targetClass,
});

/** Rises and falls between 0 and 1. Each `phase` is at another point of the cycle. */
export const wave = (now: Time, minutes: number, phase: number): number =>
  (1 + Math.sin((2 * Math.PI * now) / (minutes * MINUTE) + phase)) / 2;

const onRoad = ({ road }: Partial<RoadPlace>): object => ({
  'loc:supplementaryPositionalDescription': road && { roadInformation: { roadNumber: road } },
});

export function pointLocation(place: Pick<RoadPlace, 'waypoints'>): object {
  const { latitude, longitude } = place.waypoints[0] as Waypoint;
  const point = { pointCoordinates: { latitude, longitude } };
  return { '@xsi:type': 'loc:PointLocation', ...onRoad(place), 'loc:pointByCoordinates': point };
}

export const linearLocation = (place: RoadPlace): object => ({
  '@xsi:type': 'loc:LinearLocation',
  ...onRoad(place),
  'loc:gmlLineString': {
    posList: place.waypoints.flatMap(({ latitude, longitude }) => [latitude, longitude]).join(' '),
  },
});

/** The address's publication in version 3, without an XML declaration. */
export function writePayload({ type, content }: DemoAddress, now: Time, origin: string): string {
  const namespaces = Object.entries(NAMESPACES).map(([prefix, name]) => [
    `@xmlns:${prefix}`,
    `http://datex2.eu/schema/3/${name}`,
  ]);
  const prefix = type.split(':')[0];
  const own = Object.entries(content(now, origin)).map(([key, value]) => [
    key[0] === '@' ? key : `${prefix}:${key}`,
    value,
  ]);
  return documentOf('d2:payload', {
    ...Object.fromEntries(namespaces),
    '@xsi:type': type,
    '@lang': 'en',
    '@modelBaseVersion': 3,
    'com:feedType': 'Demonstration: invented data',
    'com:publicationTime': dateTime(now),
    'com:publicationCreator': { country: 'eu', nationalIdentifier: 'DEMO' },
    ...Object.fromEntries(own),
  });
}
