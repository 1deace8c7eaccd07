import { MINUTE, type Time } from '../../../../shared/base/time.ts';
import { dateTime } from '../elements.ts';
import { stretch } from '../places.ts';
import { type DemoAddress, HEADER, identified, linearLocation, TABLE_SECONDS, words } from './payload.ts';

const SINCE = Date.UTC(2025, 0);
const ROUND = 20 * MINUTE;
const ZONE = '52.105 5.1 52.108 5.125 52.095 5.14 52.078 5.135 52.074 5.112 52.088 5.098 52.105 5.1';

const speedLimit = (numericalValue: number): object => ({
  typeOfRegulation: { '@xsi:type': 'tro:MaxSpeedLimit', numericalValue, unitOfMeasure: 'kilometresPerHour' },
});

const noEntry = (vehicleCharacteristics: object): object => ({
  typeOfRegulation: { '@xsi:type': 'tro:AccessRestriction', accessRestrictionType: 'noEntry' },
  condition: { '@xsi:type': 'tro:VehicleCondition', vehicleCharacteristics },
});

const order = (
  id: string,
  name: string,
  place: object,
  regulation: object,
  from: Time = SINCE,
  until?: Time,
): object => ({
  ...identified(id),
  'tro:description': words(name),
  'tro:issuingAuthority': words('Demo road authority'),
  'tro:regulationId': `DEMO-${id}`,
  'tro:status': 'madeAndImplemented',
  'tro:validityByOrder': {
    'com:validityStatus': 'definedByValidityTimeSpec',
    'com:validityTimeSpecification': { overallStartTime: dateTime(from), overallEndTime: until && dateTime(until) },
  },
  'tro:locationByOrder': place,
  'tro:trafficRegulation': { ...identified(`${id}-1`), ...regulation },
});

function ordersAt(now: Time): object[] {
  const round = Math.floor(now / ROUND);
  const heavy = { comparisonOperator: 'greaterThan', grossVehicleWeight: 7.5, typeOfWeight: 'maximumPermitted' };
  const [bridge, dyke] = [stretch('DK E20', 'Knudshoved', 'Halsskov'), stretch('NL A7', 'Den Oever', 'Kornwerderzand')];
  return [
    order(
      'noise',
      'Speed limit against noise',
      linearLocation(stretch('AT A13', 'Innsbruck-Süd', 'Matrei')),
      speedLimit(100),
    ),
    order(
      'weight',
      'No heavy lorries on the dyke',
      linearLocation(dyke),
      noEntry({ 'com:grossWeightCharacteristic': heavy }),
    ),
    // It is announced for the first half of each round, and in force for the second.
    order(
      `wind-${round}`,
      'Speed limit in high wind',
      linearLocation(bridge),
      speedLimit(60),
      (round + 0.5) * ROUND,
      (round + 1) * ROUND,
    ),
  ];
}

export const REGULATIONS: DemoAddress[] = [
  {
    name: 'regulations',
    intervalSeconds: 120,
    type: 'tro:TrafficRegulationPublication',
    content: (now) => ({
      '@id': 'DEMO-orders',
      trafficRegulationsFromCompetentAuthorities: { trafficRegulationOrder: ordersAt(now) },
    }),
  },
  {
    name: 'zones',
    intervalSeconds: TABLE_SECONDS,
    type: 'cz:ControlledZoneTablePublication',
    content: () => ({
      '@id': 'DEMO-zones',
      ...HEADER,
      controlledZoneTable: {
        tableVersionTime: dateTime(SINCE),
        controlledZone: {
          ...identified('zone'),
          name: words('Low-emission zone'),
          controlledZoneType: 'lowEmissionZone',
          recordVersionTime: dateTime(SINCE),
          status: 'active',
          trafficRegulationOrder: order(
            'zone-order',
            'No diesel in the centre',
            { '@xsi:type': 'loc:AreaLocation', 'loc:gmlMultiPolygon': { gmlPolygon: { exterior: { posList: ZONE } } } },
            noEntry({ 'com:fuelType': 'diesel' }),
          ),
        },
      },
    }),
  },
];
