import type { Time } from '../../../../shared/base/time.ts';
import { lengthOf } from '../../../../shared/locations/geometry.ts';
import { dateTime } from '../elements.ts';
import { point, type RoadPlace, stretch } from '../places.ts';
import {
  type DemoAddress,
  HEADER,
  identified,
  linearLocation,
  pointLocation,
  reference,
  STATUS_SECONDS,
  TABLE_SECONDS,
  wave,
  words,
} from './payload.ts';

interface Channel {
  quantity: string;
  lane?: number;
  type: string;
  data(now: Time): object;
}

interface Site {
  name: string;
  place: RoadPlace;
  channels: Channel[];
}

const ROADS = [
  stretch('NL A2', 'Holendrecht', 'Deil'),
  stretch('NL A15', 'Botlek', 'Ridderkerk'),
  stretch('BE E40', 'Merelbeke', 'Groot-Bijgaarden'),
  stretch('DE A3', 'Leverkusen', 'Siegburg'),
  stretch('DE A5', 'Bad Homburg', 'Darmstadt'),
  stretch('FR A7', 'Feyzin', 'Orange'),
];
const PASSES = [
  point('CH A2', 'Göschenen', 'Airolo'),
  point('AT A13', 'Brenner', 'Matrei'),
  point('DK E20', 'Sprogø', 'Nyborg'),
  point('NL A7', 'Breezanddijk', 'Den Oever'),
];
const FREE_SPEED = 110;
/** The loop at this junction is out of order, to show what missing data looks like. */
const FAULTY = 'Culemborg';

/** A queue that moves upstream, from one junction to the one before. */
const speedAt = (now: Time, phase: number): number =>
  FREE_SPEED - 88 * wave(now, 24, phase) ** 4 - 6 * wave(now, 3, phase * 7);

function loops(name: string, phase: number): Channel[] {
  const fault = { 'com:dataError': name === FAULTY || undefined };
  return [1, 2].flatMap((lane): Channel[] => [
    {
      quantity: 'trafficSpeed',
      lane,
      type: 'TrafficSpeed',
      data: (now) => ({
        averageVehicleSpeed: { ...fault, 'com:speed': Math.round(speedAt(now, phase) * (1.15 - lane / 8)) },
      }),
    },
    {
      quantity: 'trafficFlow',
      lane,
      type: 'TrafficFlow',
      data: (now) => ({
        vehicleFlow: { ...fault, 'com:vehicleFlowRate': 60 * Math.round(12 + 20 * wave(now, 12, phase + lane)) },
      }),
    },
  ]);
}

function travelTime({ waypoints }: RoadPlace, phase: number): Channel {
  const metres = lengthOf(waypoints.map(({ longitude, latitude }) => [longitude, latitude]));
  const at = (speed: number): object => ({ duration: Math.round((3.6 * metres) / speed) });
  return {
    quantity: 'travelTimeInformation',
    type: 'TravelTimeData',
    data: (now) => ({ travelTime: at(speedAt(now, phase)), freeFlowTravelTime: at(FREE_SPEED) }),
  };
}

const weather = (phase: number): Channel[] => [
  {
    quantity: 'temperatureInformation',
    type: 'TemperatureInformation',
    data: (now) => ({
      temperature: { 'com:airTemperature': { temperature: (3 * phase - 3 + 4 * wave(now, 60, phase)).toFixed(1) } },
    }),
  },
  {
    quantity: 'windInformation',
    type: 'WindInformation',
    data: (now) => ({ wind: { 'com:windSpeed': { windSpeed: (2 + 14 * wave(now, 17, phase)).toFixed(1) } } }),
  },
];

const SITES: Site[] = [
  ...ROADS.flatMap((road, number) =>
    road.waypoints.flatMap((waypoint, index): Site[] => {
      const [phase, next] = [number * 2 + index * 0.6, road.waypoints[index + 1]];
      const here = {
        name: waypoint.name,
        place: { ...road, waypoints: [waypoint] },
        channels: loops(waypoint.name, phase),
      };
      if (!next) return [here];
      const section = { ...road, waypoints: [waypoint, next] };
      return [
        here,
        { name: `${waypoint.name} – ${next.name}`, place: section, channels: [travelTime(section, phase)] },
      ];
    }),
  ),
  ...PASSES.map((place, index) => ({
    name: `${place.waypoints[0]?.name} weather station`,
    place,
    channels: weather(index),
  })),
];

export const MEASUREMENTS: DemoAddress[] = [
  {
    name: 'measurement-sites',
    intervalSeconds: TABLE_SECONDS,
    type: 'roa:MeasurementSiteTablePublication',
    content: () => ({
      ...HEADER,
      measurementSiteTable: {
        ...identified('sites'),
        measurementSite: SITES.map(({ name, place, channels }, number) => ({
          ...identified(`site-${number}`),
          measurementSiteName: words(name),
          measurementSpecificCharacteristics: channels.map(({ quantity, lane }, index) => ({
            '@index': index + 1,
            measurementSpecificCharacteristics: {
              period: STATUS_SECONDS,
              specificMeasurementValueType: quantity,
              specificLane: lane && { 'loc:laneNumber': lane },
            },
          })),
          measurementSiteLocation: place.waypoints.length > 1 ? linearLocation(place) : pointLocation(place),
        })),
      },
    }),
  },
  {
    name: 'measurements',
    intervalSeconds: STATUS_SECONDS,
    type: 'roa:MeasuredDataPublication',
    content: (now) => ({
      measurementSiteTableReference: reference('sites', 'roa:MeasurementSiteTable'),
      ...HEADER,
      siteMeasurements: SITES.map(({ channels }, number) => ({
        measurementSiteReference: reference(`site-${number}`, 'roa:MeasurementSite'),
        physicalQuantity: channels.map(({ type, data }, index) => ({
          '@index': index + 1,
          physicalQuantity: {
            '@xsi:type': 'roa:SinglePhysicalQuantity',
            basicData: { '@xsi:type': `roa:${type}`, ...data(now) },
          },
        })),
        measurementTimeDefault: { timeValue: dateTime(now) },
      })),
    }),
  },
];
