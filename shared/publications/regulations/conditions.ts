import { enumOf, isTrue } from '../../datex/values.ts';
import { child, children, textOf, type XmlElement } from '../../document/element.ts';
import type { Validity } from '../../model/record.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { anyChild } from '../items/fields.ts';
import { readTimes } from '../items/times.ts';
import { allOf, anyOf } from './combine-validities.ts';

export const isNegated = (condition: XmlElement): boolean => isTrue(child(condition, 'negate'));

export const operatorOf = (set: XmlElement): string => enumOf(child(set, 'operator')) ?? 'and';

export const membersOf = (set: XmlElement): XmlElement[] =>
  children(set, 'conditions').filter((member) => textOf(member, 'active') !== 'false');

/** What was put up goes before what was ordered. */
export const ownLocation = (owner: XmlElement): XmlElement | undefined =>
  anyChild(owner, 'implementedLocation', 'locationByOrder', 'applicableLocation', 'trafficImpactLocation');

export function ownValidity(owner: XmlElement, context: ReadingContext): Validity | undefined {
  const element = anyChild(owner, 'implementedValidity', 'validityByOrder');
  return element && readTimes(element, context);
}

/** Where a condition holds. A negated place is an exemption, and is not drawn. */
export function locationsOf(condition: XmlElement | undefined): XmlElement[] {
  if (!condition || isNegated(condition)) return [];
  const own = ownLocation(condition);
  return own ? [own] : membersOf(condition).flatMap(locationsOf);
}

/** When a condition can hold. Missing where it sets no bound that holds for everyone. */
export function validityOf(condition: XmlElement | undefined, context: ReadingContext): Validity | undefined {
  if (!condition) return undefined;
  const own = ownValidity(condition, context);
  if (isNegated(condition)) return own && asException(own);
  if (own) return own;
  const members = membersOf(condition).map((member) => validityOf(member, context));
  return operatorOf(condition) === 'and' ? allOf(members) : anyOf(members);
}

function asException({ start, end, periods = [{}], exceptions, zone }: Validity): Validity | undefined {
  if (exceptions) return undefined;
  return {
    exceptions: periods.map((period) => ({ ...period, start: period.start ?? start, end: period.end ?? end })),
    zone,
  };
}
