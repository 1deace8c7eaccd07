import type { Time } from '../../base/time.ts';
import { shortened } from '../../base/wording.ts';
import { digestOf } from '../../datex/digest.ts';
import { readTime } from '../../datex/time.ts';
import { enumOf, numberOf } from '../../datex/values.ts';
import { wordsFor } from '../../datex/words.ts';
import { child, textOf, type XmlElement } from '../../document/element.ts';
import type { Fact, ItemIdentity, ReadValue } from '../../model/item.ts';
import type { ReadingContext } from '../../model/situation.ts';

type Maybe = XmlElement | undefined;

/** The least and the most that a quantity can be. */
export type Range = readonly [least: number, most: number];

/** What suppliers write for "no value". They count as that only where the quantity cannot have them. */
const MARKS = new Set([-1, -99, -99.9, -999, -999.9, -9999, 255, 999, 999.9, 9999, 32_767, -32_768, 65_535, 99_999]);
const MAX_WORD_LENGTH = 80;
const MAX_FACT_LENGTH = 2000;

/** JSON does not tell an attribute from a child, so either will do. */
export const fieldOf = (element: Maybe, name: string): string | undefined =>
  element?.attributes[name]?.trim() || textOf(element, name);

export function indexOf(element: XmlElement, name: string): number | undefined {
  const index = Number(fieldOf(element, name));
  return Number.isSafeInteger(index) ? index : undefined;
}

/** The first of several children that versions and profiles name differently. */
export function anyChild(element: Maybe, ...names: string[]): Maybe {
  for (const name of names) {
    const found = child(element, name);
    if (found) return found;
  }
  return undefined;
}

/** The content of an indexed wrapper, which repeats the wrapper's name. Version 1 has no wrappers. */
export const unwrapped = (wrapper: XmlElement): XmlElement => child(wrapper, wrapper.name) ?? wrapper;

export type Identity = Pick<ItemIdentity, 'id' | 'key' | 'version'>;

/** The identity of an item, or of the one that a reference names. Version 1 has a reference's id as text. */
export function identityOf(element: Maybe): Identity | undefined {
  const id = fieldOf(element, 'id') ?? textOf(element);
  return id === undefined ? undefined : { id, key: id, version: fieldOf(element, 'version') };
}

/** How the id begins that an item gets where it should have one. */
export const ID_MISSING = 'no-id-';

/** The identity that an element names in one of these children, or else has itself. */
export function identityIn(element: XmlElement, ...references: string[]): Identity {
  const identity = identityOf(anyChild(element, ...references)) ?? identityOf(element);
  if (identity) return identity;
  const id = `${ID_MISSING}${digestOf(element)}`;
  return { id, key: id };
}

export const timeOf = (element: Maybe, context: ReadingContext): Time | undefined => readTime(textOf(element), context);

/** A number outside its range is read as null, with the flaw that it seems to be. */
export function numberValue(quantity: string, element: XmlElement, [least, most]: Range): ReadValue {
  const value = numberOf(element);
  if (value !== undefined && value >= least && value <= most) return { quantity, value, element };
  const text = element.text.trim();
  if (!text) return { quantity, value: null, element };
  const isMark = value === undefined ? text === 'NaN' : MARKS.has(value);
  return { quantity, value: null, element, flaw: isMark ? 'unofficial-mark' : 'impossible' };
}

export function wordValue(quantity: string, element: XmlElement): ReadValue {
  const word = enumOf(element);
  return { quantity, value: word ? shortened(word, MAX_WORD_LENGTH) : null, element };
}

/** The distinct values of enumerations, in words. */
export const wordsIn = (elements: Maybe[]): string =>
  [...new Set(elements.flatMap((element) => enumOf(element) ?? []))].map(wordsFor).join(', ');

/** Those that have a text. */
export const factsOf = (...facts: [label: string, text: string | false | undefined][]): Fact[] =>
  facts.flatMap(([label, text]): Fact[] => (text ? [[label, shortened(text, MAX_FACT_LENGTH)]] : []));

/** The outermost elements of that name below this one. */
export function descendants(element: Maybe, name: string): XmlElement[] {
  return element?.children.flatMap((next) => (next.name === name ? next : descendants(next, name))) ?? [];
}
