import { enumOf, isTrue, labelOf } from '../../datex/values.ts';
import { child, children, textOf, type XmlElement } from '../../document/element.ts';
import type { ReadValue } from '../../model/item.ts';
import { anyChild, factsOf, identityIn, numberValue, type Range, timeOf, wordsIn, wordValue } from '../items/fields.ts';
import type { ReadStatus } from '../layer.ts';
import type { ReadOptions } from '../type.ts';
import { layer } from './layer.ts';
import { SPACES } from './read-car-park.ts';

/** Lorries also park where there are no spaces. */
const OCCUPANCY: Range = [0, 2000];

const NUMBERS: [quantity: string, range: Range, elements: string[]][] = [
  [
    'vacant-spaces',
    SPACES,
    [
      'parkingNumberOfVacantSpaces',
      'numberOfVacantSpaces',
      'totalNumberOfVacantParkingSpaces',
      'parkingAreaTotalNumberOfVacantParkingSpaces',
      'availableSpaces',
    ],
  ],
  ['capacity', SPACES, ['parkingNumberOfSpacesOverride', 'numberOfSpacesOverride', 'totalParkingCapacityOverride']],
  [
    'occupied-spaces',
    SPACES,
    ['parkingNumberOfOccupiedSpaces', 'numberOfOccupiedSpaces', 'totalNumberOfOccupiedParkingSpaces'],
  ],
  ['occupancy', OCCUPANCY, ['parkingOccupancy', 'occupancy', 'parkingFacilityOccupancy', 'parkingAreaOccupancy']],
];
const REFERENCES = ['parkingRecordReference', 'parkingFacilityReference', 'parkingAreaReference', 'reference'];
const TIMES = [
  'parkingStatusOriginTime',
  'parkingFacilityStatusTime',
  'parkingAreaStatusTime',
  'lastUpdated',
  'lastUpdate',
];
const STATUSES = ['parkingSiteStatus', 'groupOfParkingSitesStatus', 'parkingFacilityStatus', 'status'];
const TRENDS = ['parkingOccupancyTrend', 'occupancyTrend', 'parkingFacilityOccupancyTrend'];
const OPENING = /^(open|closed|openingTimesInForce)/;

/** The facility model lists "open" and "full" under one name. */
function wordsOf(element: XmlElement): ReadValue[] {
  const stated = STATUSES.flatMap((name) => children(element, name)).filter((word) => word.children.length === 0);
  const isOpening = (word: XmlElement): boolean => OPENING.test(enumOf(word) ?? '');
  const status = stated.find((word) => !isOpening(word)) ?? stated[0];
  const opening = anyChild(element, 'parkingSiteOpeningStatus', 'openingStatus') ?? stated.find(isOpening);
  const isOpen = child(element, 'isOpenNow');
  return [
    ...(status ? [wordValue('status', status)] : []),
    ...(opening ? [wordValue('opening', opening)] : []),
    ...(isOpen ? [{ quantity: 'opening', value: isTrue(isOpen) ? 'open' : 'closed', element: isOpen }] : []),
  ];
}

/** Reads the record, facility, Light and version 3.7 models alike. The counts of groups are not the car park's. */
export function readOccupancy(element: XmlElement, { context, defaults }: ReadOptions): ReadStatus[] {
  const identity = identityIn(element, ...REFERENCES);
  const container = anyChild(element, 'parkingOccupancy', 'occupancy');
  const counts = container?.children.length ? container : element;
  const values = NUMBERS.flatMap(([quantity, range, names]) => {
    const number = anyChild(counts, ...names);
    return number && textOf(number) ? numberValue(quantity, number, range) : [];
  });
  const trend = anyChild(counts, ...TRENDS);
  values.push(...wordsOf(element), ...(trend ? [wordValue('trend', trend)] : []));
  const facts = factsOf(
    ['Note', labelOf(anyChild(element, 'parkingStatusDescription', 'statusDescription'))],
    ['Vehicles on site', textOf(anyChild(counts, 'parkingNumberOfVehicles', 'numberOfVehicles'))],
    [
      'Free, fewer than',
      textOf(anyChild(counts, 'parkingNumberOfVacantSpacesLowerThan', 'numberOfVacantSpacesLowerThan')),
    ],
    [
      'Free, more than',
      textOf(anyChild(counts, 'parkingNumberOfVacantSpacesHigherThan', 'numberOfVacantSpacesHigherThan')),
    ],
    ['Free, roughly', wordsIn([anyChild(counts, 'parkingNumberOfVacantSpacesGraded', 'numberOfVacantSpacesGraded')])],
    ['Fault', wordsIn(children(element, 'parkingFault'))],
  );
  const time = timeOf(anyChild(element, ...TIMES), context);
  return [{ layer: layer.name, ...identity, table: defaults?.table?.id, time, values, facts, element }];
}
