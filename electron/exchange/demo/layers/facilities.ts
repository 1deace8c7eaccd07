import type { Time } from '../../../../shared/base/time.ts';
import { dateTime } from '../elements.ts';
import { point, type RoadPlace } from '../places.ts';
import {
  type DemoAddress,
  identified,
  pointLocation,
  reference,
  STATUS_SECONDS,
  TABLE_SECONDS,
  wave,
  words,
} from './payload.ts';

const CAR_PARKS: [place: RoadPlace, kind: string, spaces: number][] = [
  [point('NL A2', 'Breukelen', 'Deil'), 'Park and ride', 700],
  [point('NL A15', 'Botlek', 'Benelux'), 'Lorry park', 120],
  [point('LU A3', 'Livange', 'Dudelange'), 'Lorry park', 90],
  [point('DE A9', 'Garching', 'Neufahrn'), 'Park and ride', 450],
  [point('FR A6', 'Beaune', 'Nitry'), 'Lorry park', 160],
  [point('AT A1', 'Auhof', 'Pressbaum'), 'Park and ride', 1200],
  [point('ES AP-7', 'La Jonquera', 'Girona'), 'Lorry park', 300],
];
const CHARGERS = [
  point('NL A2', 'Deil', 'Culemborg'),
  point('BE E40', 'Wetteren', 'Aalst'),
  point('DE A8', 'Merklingen', 'Ulm-West'),
  point('FR A7', 'Montélimar', 'Orange'),
  point('IT A1', 'Fiorenzuola', 'Parma'),
  point('CZ D1', 'Humpolec', 'Loket'),
];
const POINTS = [
  ['iec62196T2COMBO', 300_000],
  ['iec62196T2COMBO', 150_000],
  ['chademo', 50_000],
  ['iec62196T2', 22_000],
] as const;
const RATE = {
  '@xsi:type': 'fac:RateTable',
  rateLineCollection: {
    '@collectionSequence': 1,
    applicableCurrency: 'EUR',
    rateLine: { '@sequence': 1, rateLineType: 'perUnit', description: words('per kWh'), value: 0.59 },
  },
};

const referenceTo = (id: string): object => ({ 'fac:reference': reference(id, 'fac:FacilityObject') });
const pointId = (site: number, number: number): string => `charger-${site}-${number + 1}`;

/** They stand beside the road, so that their symbols do not cover those on it. */
function facility(id: string, kind: string, { waypoints }: RoadPlace): object {
  const beside = waypoints.map((at) => ({ ...at, longitude: Number((at.longitude + 0.01).toFixed(3)) }));
  return {
    ...identified(id),
    'fac:name': words(`${kind} ${waypoints[0]?.name}`),
    'fac:locationReference': pointLocation({ waypoints: beside }),
  };
}

function occupancyAt(now: Time, number: number, spaces: number): object {
  const vacant = Math.max(0, Math.round(spaces * (0.7 * wave(now, 40, number) - 0.05)));
  const fullness = vacant === 0 ? 'full' : 'almostFull';
  return { occupancy: { numberOfVacantSpaces: vacant }, status: vacant > spaces / 10 ? 'spacesAvailable' : fullness };
}

function pointStatusAt(now: Time, site: number, number: number): string {
  if (site === 1 && number === 2) return 'outOfOrder';
  return wave(now, 9 + 2 * number, site * 2 + number) > 0.5 ? 'charging' : 'available';
}

export const PARKING: DemoAddress[] = [
  {
    name: 'parking-table',
    intervalSeconds: TABLE_SECONDS,
    type: 'prk:ParkingTablePublication',
    content: () => ({
      parkingTable: {
        ...identified('parking'),
        versionTime: '2025-01-01T00:00:00Z',
        hierarchyElementGeneral: CAR_PARKS.map(([place, kind, quantity], number) => ({
          '@xsi:type': 'prk:Place',
          ...facility(`parking-${number}`, kind, place),
          layer: 0,
          type: 'place',
          supply: { quantity, viewType: 'spaceView' },
        })),
      },
    }),
  },
  {
    name: 'parking',
    intervalSeconds: STATUS_SECONDS,
    type: 'prk:ParkingStatusPublication',
    content: (now) => ({
      parkingStatusInformation: CAR_PARKS.map(([, , spaces], number) => ({
        '@xsi:type': 'prk:PlaceStatus',
        ...referenceTo(`parking-${number}`),
        'fac:lastUpdated': dateTime(now),
        ...occupancyAt(now, number, spaces),
      })),
    }),
  },
];

export const CHARGING: DemoAddress[] = [
  {
    name: 'charging-table',
    intervalSeconds: TABLE_SECONDS,
    type: 'egi:EnergyInfrastructureTablePublication',
    content: () => ({
      energyInfrastructureTable: {
        ...identified('charging'),
        energyInfrastructureSite: CHARGERS.map((place, site) => ({
          ...facility(`charging-${site}`, 'Charging hub', place),
          'fac:rates': { ...RATE, ...identified(`rate-${site}`) },
          energyInfrastructureStation: {
            ...identified(`station-${site}`),
            refillPoint: POINTS.map(([connectorType, maxPowerAtSocket], number) => ({
              '@xsi:type': 'egi:ElectricChargingPoint',
              ...identified(pointId(site, number)),
              connector: { connectorType, maxPowerAtSocket },
            })),
          },
        })),
      },
    }),
  },
  {
    name: 'charging',
    intervalSeconds: STATUS_SECONDS,
    type: 'egi:EnergyInfrastructureStatusPublication',
    content: (now) => ({
      energyInfrastructureSiteStatus: CHARGERS.map((_, site) => ({
        ...referenceTo(`charging-${site}`),
        energyInfrastructureStationStatus: {
          ...referenceTo(`station-${site}`),
          refillPointStatus: POINTS.map((_, number) => ({
            ...referenceTo(pointId(site, number)),
            status: pointStatusAt(now, site, number),
          })),
        },
      })),
    }),
  },
];
