import { expect, it } from 'vitest';
import { layer } from '../../../shared/publications/parking/layer.ts';
import { nest, parkingStatus, readItems, valuesOf } from '../../support/item-feeds.ts';
import { at, tag, words } from '../../support/reading.ts';

const TIME = '2026-01-05T08:55:00Z';
const place = (name) => tag(name, at('locationForDisplay', 52, 5));
const group = (spaces, more = '') =>
  nest('groupOfParkingSpaces groupIndex="1"/parkingSpaceBasics', tag('parkingNumberOfSpaces', spaces), more);

it.each([
  [
    'record',
    tag(
      'parkingRecord id="P"',
      words('parkingName', 'Quay'),
      tag('parkingNumberOfSpaces', 90),
      place('parkingLocation'),
      group(7),
    ),
  ],
  [
    'facility',
    tag(
      'parkingFacility id="P"',
      words('parkingFacilityName', 'Quay'),
      tag('totalParkingCapacity', 90),
      place('facilityLocation'),
    ),
  ],
  ['Light', tag('parkingSite id="P"', tag('name', 'Quay'), tag('numberOfSpaces', 90), place('locationAndDimension'))],
  [
    '3.7',
    tag(
      'hierarchyElementGeneral id="P"',
      words('name', 'Quay'),
      place('locationReference'),
      tag('type', 'place'),
      nest('commonComponents/characteristics/spacesTotal', 90),
    ),
  ],
])('reads a car park of the %s model', (_, xml) => {
  const [carPark] = readItems(xml).descriptions;
  expect(carPark).toMatchObject({ id: 'P', name: 'Quay', place: { sites: [{ display: [5, 52] }] } });
  expect(valuesOf(carPark)).toEqual({ capacity: 90 });
});

it.each([
  [
    'record',
    parkingStatus(
      'P',
      tag('parkingNumberOfVacantSpaces', 12) + tag('parkingOccupancy', 130),
      tag('parkingStatusOriginTime', TIME) +
        nest('groupOfParkingSpacesStatus/groupOfParkingSpacesStatus/parkingNumberOfVacantSpaces', 3) +
        tag('parkingSiteStatus', 'almostFull'),
    ),
    { occupancy: 130, status: 'almostFull' },
  ],
  [
    'facility',
    tag(
      'parkingFacilityStatus',
      '<parkingFacilityReference id="P"/>',
      tag('parkingFacilityStatus', 'open'),
      tag('parkingFacilityStatus', 'almostFull'),
      tag('parkingFacilityStatusTime', TIME),
      tag('totalNumberOfVacantParkingSpaces', 12),
    ),
    { opening: 'open', status: 'almostFull' },
  ],
  [
    'Light',
    tag(
      'parkingSite id="P"',
      tag('lastUpdate', TIME),
      tag('isOpenNow', false),
      tag('availableSpaces', 12),
      nest('assignedFor/availableSpaces', 3),
    ),
    { opening: 'closed' },
  ],
  [
    '3.7',
    tag(
      'parkingStatusInformation',
      '<reference id="P"/>',
      tag('lastUpdated', TIME),
      tag('occupancy', tag('numberOfVacantSpaces', 12), tag('occupancy', 87)),
      tag('status', 'almostFull'),
    ),
    { occupancy: 87, status: 'almostFull' },
  ],
])("reads a status of the %s model, and not its groups' counts", (_, xml, others) => {
  const [status] = readItems(xml).statuses;
  expect(status).toMatchObject({ id: 'P', time: Date.parse(TIME) });
  expect(valuesOf(status)).toEqual({ 'vacant-spaces': 12, ...others });
});

it('sums the groups for want of a capacity, without those that lie in another', () => {
  const xml = tag('parkingRecord id="P"', group(20), group(5), group(3, tag('realSubsetOfGroup', 1)));
  expect(valuesOf(readItems(xml).descriptions[0])).toEqual({ capacity: 25 });
});

it('lists the car parks of an area', () => {
  const xml = tag('parkingArea id="A"', tag('parkingFacility id="P1"'), tag('parkingFacility id="P2"'));
  expect(readItems(xml).descriptions.map(({ id }) => id)).toEqual(['A', 'P1', 'P2']);
});

it("sums up with the status's capacity, and as closed where it is", () => {
  const values = [
    ['capacity', 90],
    ['capacity', 60],
    ['status', 'spacesAvailable'],
    ['opening', 'closedAbnormal'],
  ];
  expect(layer.summarise(values.map(([quantity, value]) => ({ quantity, value })))).toMatchObject({
    capacity: 60,
    status: 'closed',
  });
});
