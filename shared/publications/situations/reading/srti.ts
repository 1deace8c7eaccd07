import { enumOf, enumsOf, isExtension, isTrue } from '../../../datex/values.ts';
import { child, descendant, type XmlElement } from '../../../document/element.ts';
import type { Kind, SrtiCategory } from '../../../model/record.ts';
import type { Subject } from './subject.ts';

/** The `safetyRelatedMessage` flag, where the record has one. */
export interface SafetyFlag {
  value: boolean;
  element: XmlElement;
}

/** The values of the recommended SRTI profile, in the names of versions 2 and 3. */
const VALUES: Record<SrtiCategory, string> = {
  a: 'surfaceWater slippery slipperyRoad ice blackIce snowDrifts icyPatches mudOnRoad looseChippings oilOnRoad petrolOnRoad flooding',
  b:
    'animalsOnTheRoad largeAnimalsOnTheRoad herdOfAnimalsOnTheRoad fallenTrees avalanches rockfalls landslips ' +
    'objectOnTheRoad obstructionOnTheRoad shedLoad peopleOnRoadway childrenOnRoadway cyclistsOnRoadway ' +
    'brokenDownVehicle vehicleOnFire peopleThrowingObjectsOnTheRoad',
  c: 'unprotectedAccidentArea accident accidentInvolvingPublicTransport accidentInvolvingHeavyLorries',
  d: 'clearanceWork rescueAndRecoveryWork maintenanceWork roadMarkingWork snowploughsInUse',
  e: 'visibilityReduced smokeHazard denseFog patchyFog blowingSnow fog seriousFire',
  f: 'vehicleOnWrongCarriageway',
  g: 'roadBlocked carriagewayBlocked',
  h: 'heavySnowfall heavyRain stormForceWinds strongWinds crosswinds hail thunderstorms',
};
const CATEGORIES = new Map(
  Object.entries(VALUES).flatMap(([category, values]) =>
    values.split(' ').map((value) => [value, category as SrtiCategory] as const),
  ),
);
/** For a record that its supplier flags although the profile does not list its value. */
const BY_KIND: Partial<Record<Kind, SrtiCategory>> = {
  surface: 'a',
  obstruction: 'b',
  accident: 'c',
  roadworks: 'd',
  closure: 'g',
  weather: 'h',
};

const FLAG = 'safetyRelatedMessage';

export function readSafetyFlag(record: XmlElement): SafetyFlag | undefined {
  for (const next of record.children) {
    // Version 2.3 has it in an approved extension.
    const element = isExtension(next) ? descendant(next, FLAG) : next;
    if (element?.name === FLAG) return { value: isTrue(element), element };
  }
  return undefined;
}

/** Where versions 3, 2 and 1 say that a road is blocked. */
export const constrictionOf = (record: XmlElement): string | undefined =>
  enumOf(
    child(record, 'trafficConstrictionType') ??
      child(record, 'impact', 'trafficConstrictionType') ??
      child(record, 'impact', 'impactDetails', 'trafficRestrictionType'),
  );

/** The category by the record's content alone, whatever its flag says. */
export function listedCategory(record: XmlElement, { kind, values }: Subject): SrtiCategory | undefined {
  const listed = values.map((value) => CATEGORIES.get(value)).find(Boolean);
  if (kind === 'roadworks') {
    const duration = enumOf(child(record, 'roadworksDurationClassification') ?? child(record, 'roadworksDuration'));
    if (duration === 'longTerm' || duration === 'mediumTerm') return undefined;
    return enumsOf(child(record, 'maintenanceVehicles'), 'maintenanceVehicleActions').includes('slowMoving')
      ? 'd'
      : listed;
  }
  // A closure that an operator has ordered is not an unmanaged blockage.
  const unmanaged = kind === 'obstruction' || kind === 'accident';
  return listed ?? (unmanaged ? CATEGORIES.get(constrictionOf(record) ?? '') : undefined);
}

/**
 * The category to show and filter by. The flag adds records that the profile does not list, and takes away only
 * roadworks, where nothing else tells planned works from short-term ones. Any accident counts unless flagged false.
 */
export function srtiCategory(
  listed: SrtiCategory | undefined,
  kind: Kind,
  flag: boolean | undefined,
): SrtiCategory | undefined {
  if (listed) return listed === 'd' && flag === false ? undefined : listed;
  return (flag ?? kind === 'accident') ? BY_KIND[kind] : undefined;
}
