import { remembering } from '../base/remembering.ts';
import { codesOf } from '../document/codes.ts';
import { localName, type XmlElement } from '../document/element.ts';
import { isFromJson } from '../document/json/tree.ts';
import { NO_ATTRIBUTES } from '../document/scan.ts';

/** Two 32-bit lanes, of which 60 bits are kept. It tells changes apart; it is not meant to withstand an attacker. */
interface Hash {
  low: number;
  high: number;
}

const SPACE = 0x20;
const NOT_ASCII = 0x80;
/** From this length on, turning a text into bytes first saves time. */
const LONG_TEXT = 100;
const QUALIFIED_VALUES = new Set(['type', 'targetClass']);

const newHash = (): Hash => ({ low: 0x1b873593, high: 0x3c6ef372 });

function addNumber(hash: Hash, value: number): void {
  const low = Math.imul(hash.low ^ value, 0x9e3779b1);
  const high = Math.imul(hash.high ^ value, 0x5f356495);
  hash.low = low ^ (high >>> 15);
  hash.high = high ^ (low >>> 13);
}

function addWhole(hash: Hash, value: number): void {
  addNumber(hash, value | 0);
  addNumber(hash, (value / 2 ** 32) | 0);
}

/** White space counts as one space between words and not at all around them. */
function addText(hash: Hash, text: string): void {
  let { low, high } = hash;
  let gap = 0;
  let begun = 0;
  const { length } = text;
  const bytes = length > LONG_TEXT ? codesOf(text).bytes : undefined;
  for (let index = 0; index < length; index++) {
    const byte = bytes === undefined ? NOT_ASCII : (bytes[index] as number);
    const code = byte < NOT_ASCII ? byte : text.charCodeAt(index);
    if (code <= SPACE) {
      gap = begun;
      continue;
    }
    low = Math.imul(low ^ (code | gap), 0x9e3779b1);
    high = Math.imul(high ^ (code | gap), 0x5f356495) ^ (low >>> 15);
    gap = 0;
    begun = 0x10000;
  }
  hash.low = low;
  hash.high = high;
  addNumber(hash, 1);
}

/** Names make up most of a record's characters. A code has 30 bits, which V8 keeps without allocating. */
const codeOfName = remembering((name) => {
  const own = newHash();
  addText(own, name);
  return own.high >> 2;
});

/** Attributes have no order, so their hashes are summed. */
function addAttributes(hash: Hash, attributes: Record<string, string>): void {
  let low = 0;
  let high = 0;
  for (const qualifiedName in attributes) {
    if (qualifiedName.startsWith('xmlns')) continue;
    const name = localName(qualifiedName);
    const value = attributes[qualifiedName] as string;
    const own = newHash();
    addText(own, name);
    addText(own, QUALIFIED_VALUES.has(name) ? localName(value) : value);
    low = (low + own.low) | 0;
    high = (high + own.high) | 0;
  }
  hash.low ^= low;
  hash.high ^= high;
}

const inNameOrder = (a: XmlElement, b: XmlElement): number => Number(a.name > b.name) - Number(a.name < b.name);

function addElement(hash: Hash, element: XmlElement): void {
  addNumber(hash, codeOfName(element.name));
  if (element.attributes !== NO_ATTRIBUTES) addAttributes(hash, element.attributes);
  const { children } = element;
  if (children.length === 0) addText(hash, element.text);
  // JSON's members have no order.
  const inner = children.length > 1 && isFromJson(element) ? children.toSorted(inNameOrder) : children;
  for (let index = 0; index < inner.length; index++) addElement(hash, inner[index] as XmlElement);
  addNumber(hash, 2);
}

const sixCharacters = (lane: number): string => (lane >>> 2).toString(32).padStart(6, '0');

/** A short text that is equal for equal content, whatever the prefixes, the indentation and the order of attributes. */
export function digestOf(...parts: (XmlElement | string | number | undefined)[]): string {
  const hash = newHash();
  for (const part of parts) {
    if (typeof part === 'object') addElement(hash, part);
    else if (typeof part === 'number') addWhole(hash, Math.round(part));
    else addText(hash, part ?? '');
  }
  addNumber(hash, 3);
  return sixCharacters(hash.high) + sixCharacters(hash.low);
}
