import { labelOf, numberOf } from '../../datex/values.ts';
import { child, children, descendant, textOf, type XmlElement } from '../../document/element.ts';
import type { Fact, ReadValue } from '../../model/item.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { addressIn, organisationName } from '../items/address.ts';
import { anyChild, descendants, factsOf, identityIn, numberValue, type Range, wordsIn } from '../items/fields.ts';
import { type ReadDescription, readItemPlace } from '../layer.ts';
import { layer } from './layer.ts';

export const SPACES: Range = [0, 200_000];

const NAMES = ['parkingName', 'parkingFacilityName', 'parkingAreaName', 'name'];
const CAPACITIES = ['parkingNumberOfSpaces', 'totalParkingCapacity', 'numberOfSpaces'];
const LOCATIONS = ['parkingLocation', 'facilityLocation', 'locationAndDimension', 'locationReference'];
/** For want of the above. */
const OTHER_LOCATIONS = ['entranceLocation', 'area', 'entireArea', 'parkingAccess'];
const KINDS = ['urbanParkingSiteType', 'parkingLayout', 'parkingFacilityLayout', 'layout', 'type'];
const USERS = ['vehicleType', 'vehicleType2', 'loadType2', 'fuelType', 'applicableForUser', 'parkingDuration'];
/** An area or a group holds car parks, which are items too. */
const MEMBERS = ['parkingFacility', 'parkingSubArea', 'parkingSite'];

/** Version 3 has the level in its hierarchy of places under the same name, which tells a driver nothing. */
const isKind = ({ text }: XmlElement): boolean => text.trim() !== 'place';

const groupsOf = (element: XmlElement): XmlElement[] =>
  children(element, 'groupOfParkingSpaces').map((group) => child(group, 'parkingSpaceBasics') ?? group);

function capacityOf(element: XmlElement): ReadValue[] {
  const stated =
    anyChild(element, ...CAPACITIES) ??
    descendant(anyChild(element, 'commonComponents', 'characteristics'), 'spacesTotal') ??
    child(element, 'supply', 'quantity');
  if (stated) return [numberValue('capacity', stated, SPACES)];
  const counts = groupsOf(element)
    .filter((group) => !anyChild(group, 'identicalToGroup', 'realSubsetOfGroup'))
    .map((group) => Math.max(0, numberOf(child(group, 'parkingNumberOfSpaces')) ?? 0));
  const total = counts.reduce((sum, count) => sum + count, 0);
  return total ? [{ quantity: 'capacity', value: total, element }] : [];
}

function spacesFor(group: XmlElement, count: string, users: (XmlElement | undefined)[]): Fact[] {
  const spaces = numberOf(descendant(group, count));
  const who = wordsIn(
    users.flatMap((part) => [...USERS, 'personTypeForWhichSpacesAssigned'].flatMap((name) => descendants(part, name))),
  );
  return factsOf([who ? `Spaces: ${who}` : 'Spaces in a group', Boolean(spaces) && String(spaces)]);
}

const linesOf = (element: XmlElement, name: string): string =>
  children(element, name)
    .flatMap((line) => labelOf(line) ?? [])
    .join('; ');

function factsAbout(element: XmlElement): Fact[] {
  const isFree = textOf(descendant(element, 'freeOfCharge') ?? child(element, 'freeParking'));
  const height = numberOf(descendant(child(element, 'characteristicsOfPermittedVehicles'), 'vehicleHeight'));
  const equipment = ['equipmentType', 'serviceFacilityType'].flatMap((name) => descendants(element, name));
  return [
    ...factsOf(
      ['Description', labelOf(anyChild(element, 'parkingDescription', 'parkingFacilityDescription', 'description'))],
      ['Kind', wordsIn(KINDS.flatMap((name) => children(element, name)).filter(isKind))],
      ['Use', wordsIn(descendants(element, 'parkingUsageScenario').map(innermostScenario))],
      ['Address', addressIn(child(element, 'parkingSiteAddress') ?? descendant(element, 'address'))],
      ['Operator', organisationName(anyChild(element, 'operator', 'owner')) ?? linesOf(element, 'operatorInformation')],
      ['Opening times', linesOf(element, 'openingTimesDescription')],
      ['Charge', linesOf(element, 'tariffDescription') || (isFree && (isFree === 'true' ? 'free' : 'paid'))],
      ['Height limit', Boolean(height) && `${height} m`],
      ['Equipment', wordsIn(equipment) || linesOf(element, 'equipmentAndServices')],
      ['Security', wordsIn(descendants(element, 'parkingSecurity'))],
      ['Website', textOf(element, 'urlLinkAddress')],
    ),
    ...groupsOf(element).flatMap((group) =>
      spacesFor(group, 'parkingNumberOfSpaces', [anyChild(group, 'onlyAssignedParking', 'assignedParkingAmongOthers')]),
    ),
    ...children(element, 'assignedParkingSpaces').flatMap((group) =>
      spacesFor(group, 'numberOfAssignedParkingSpaces', [group]),
    ),
  ];
}

const innermostScenario = (scenario: XmlElement): XmlElement =>
  child(scenario, scenario.name, scenario.name) ?? scenario;

/** Reads the record, facility, Light and version 3.7 models alike. */
export function readCarPark(element: XmlElement, context: ReadingContext): ReadDescription[] {
  const members = MEMBERS.flatMap((name) => children(element, name)).flatMap((member) => readCarPark(member, context));
  const location = anyChild(element, ...LOCATIONS, ...OTHER_LOCATIONS);
  const own: ReadDescription = {
    layer: layer.name,
    ...identityIn(element),
    name: labelOf(anyChild(element, ...NAMES)),
    place: readItemPlace(location, context),
    values: capacityOf(element),
    facts: factsAbout(element),
    element,
  };
  // Version 3.7 lists each space and entrance beside its car park.
  if (/^(space|identifiedArea|subplaceElement)$/.test(textOf(element, 'type') ?? '')) own.needsValues = true;
  return [own, ...members];
}
