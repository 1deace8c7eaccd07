import { capitalised } from '../../base/wording.ts';
import { enumOf, labelOf, numberOf } from '../../datex/values.ts';
import { COMPARISONS, describeVehicles, MEASURES } from '../../datex/vehicles.ts';
import { wordsFor } from '../../datex/words.ts';
import { child, children, descendant, typeOf, type XmlElement } from '../../document/element.ts';
import { describePlace, readPlaceNames } from '../../locations/place-names.ts';
import type { Fact } from '../../model/item.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { factsOf, wordsIn } from '../items/fields.ts';
import { timesInWords } from '../items/times.ts';
import { isNegated, membersOf, operatorOf, ownLocation, ownValidity } from './conditions.ts';

const KM_PER_MILE = 1.609344;
const NOT_WORDED = new Set(['negate', 'active', 'legalBasis', 'vehicleType', 'vehicleUsage', 'loadType']);
/** Their values speak for themselves. */
const WITHOUT_LABEL = /Type$|Vehicle$|Euro$|Other$|^condition$|User$|ToBeFollowed$/;

/** Whatever an element holds, such as "fuel battery" or "vehicle age under 13". Profiles add many such classes. */
function detailsOf(element: XmlElement): string[] {
  const { name } = element;
  if (NOT_WORDED.has(name) || MEASURES.has(name)) return [];
  const comparison = child(element, 'comparisonOperator');
  if (comparison) {
    const amount = element.children.find((next) => next !== comparison);
    const subject = wordsFor(amount && amount.name !== 'value' ? amount.name : name);
    return [
      `${subject} ${COMPARISONS.get(enumOf(comparison) ?? '') ?? 'of'} ${labelOf(amount) ?? 'an unstated number'}`,
    ];
  }
  if (element.children.length > 0 && !child(element, 'values')) return element.children.flatMap(detailsOf);
  const text = element.children.length ? labelOf(element) : (enumOf(element) ?? element.attributes.id);
  if (!text || text === 'false') return [];
  if (text === 'true') return [wordsFor(name)];
  if (name === 'euVehicleCategory') return [`category ${text.toUpperCase()}`];
  const words = /^[a-z][A-Za-z\d]*$/.test(text) ? wordsFor(text) : text;
  return [WITHOUT_LABEL.test(name) ? words : `${wordsFor(name)} ${words}`];
}

function conditionWords(condition: XmlElement, context: ReadingContext, isNested: boolean): string {
  const [validity, location] = [ownValidity(condition, context), ownLocation(condition)];
  if (validity) return timesInWords(validity);
  if (location) return describePlace(readPlaceNames(location), true) ?? '';
  if (!child(condition, 'conditions')) {
    const vehicles = child(condition, 'vehicleCharacteristics');
    return [vehicles && describeVehicles(vehicles), ...condition.children.flatMap(detailsOf)]
      .filter(Boolean)
      .join(', ');
  }
  const members = membersOf(condition).map((member) => {
    const words = conditionWords(member, context, true);
    return words && isNegated(member) ? `not ${words}` : words;
  });
  const distinct = [...new Set(members)].filter(Boolean);
  const words = distinct.join(operatorOf(condition) === 'and' ? ' and ' : ' or ');
  return isNested && distinct.length > 1 ? `(${words})` : words;
}

/**
 * DiaLog joins the vehicles concerned and the exempt ones by "or". Taken by the letter that would hold for everyone,
 * and exempt no one.
 */
const listsExemptions = (members: XmlElement[]): boolean =>
  members.some(isNegated) && members.every((member) => child(member, 'vehicleCharacteristics'));

/** The conditions that are told apart, since each narrows the regulation. */
function termsOf(condition: XmlElement): XmlElement[] {
  const members = membersOf(condition);
  const isList = operatorOf(condition) === 'and' || members.length === 1 || listsExemptions(members);
  return members.length > 0 && isList && !isNegated(condition) ? members.flatMap(termsOf) : [condition];
}

function labelFor(term: XmlElement, context: ReadingContext): string {
  if (ownValidity(term, context)) return 'When';
  if (ownLocation(term)) return 'Where';
  const labels = new Set(membersOf(term).map((member) => labelFor(member, context)));
  return labels.size === 1 ? ([...labels][0] as string) : 'Who';
}

/** In km/h. */
export function speedLimitOf(type: XmlElement): number | undefined {
  if (/Min|Advisory/.test(typeOf(type) ?? '')) return undefined;
  const holder = child(type, 'maxValue') ?? type;
  const value = numberOf(child(holder, 'numericValue') ?? child(holder, 'numericalValue'));
  return value && Math.round(value * (/^miles/.test(enumOf(child(holder, 'unitOfMeasure')) ?? '') ? KM_PER_MILE : 1));
}

/** Such as "no entry" or "speed limit 50 km/h". */
export function measureWords(type: XmlElement): string {
  const kind = wordsFor(typeOf(type)?.replace(/^MaxSpeed/, 'Speed') ?? 'regulation');
  const speed = labelOf(descendant(type, 'numericValue') ?? descendant(type, 'numericalValue'));
  const unit = enumOf(descendant(type, 'unitOfMeasure'));
  if (speed) return `${kind} ${speed} ${unit?.startsWith('miles') ? 'mph' : 'km/h'}`;
  const details = type.children.flatMap(detailsOf).join(', ');
  return wordsIn(children(type, 'accessRestrictionType')) || (details ? `${kind}: ${details}` : kind);
}

/** What, who, when and where. */
export function regulationFacts(regulation: XmlElement, context: ReadingContext): Fact[] {
  const terms = Map.groupBy(children(regulation, 'condition').flatMap(termsOf), (term) => {
    const label = labelFor(term, context);
    if (!isNegated(term)) return label;
    return label === 'Who' ? 'Exempt' : `Not ${label.toLowerCase()}`;
  });
  const words = (label: string): string =>
    (terms.get(label) ?? [])
      .map((term) => conditionWords(term, context, false))
      .filter(Boolean)
      .join('; ');
  const labels = ['Exempt', 'When', 'Not when', 'Where', 'Not where'];
  return factsOf(
    ['What', capitalised(children(regulation, 'typeOfRegulation').map(measureWords).join('; '))],
    ['Who', capitalised(words('Who') || 'all traffic')],
    ...labels.map((label): Fact => [label, capitalised(words(label))]),
  );
}
