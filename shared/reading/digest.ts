import { localName, type XmlElement } from '../xml/element.ts';

/** Two 32-bit lanes, of which 53 bits are kept. It tells changes apart; it is not meant to withstand an attacker. */
interface Hash {
  low: number;
  high: number;
}

const SPACE = 0x20;
const QUALIFIED_VALUES = new Set(['type', 'targetClass']);

const newHash = (): Hash => ({ low: 0x1b873593, high: 0x3c6ef372 });

function addNumber(hash: Hash, value: number): void {
  const low = Math.imul(hash.low ^ value, 0x9e3779b1);
  const high = Math.imul(hash.high ^ value, 0x5f356495);
  hash.low = low ^ (high >>> 15);
  hash.high = high ^ (low >>> 13);
}

/** White space counts as one space between words and not at all around them. */
function addText(hash: Hash, text: string): void {
  let { low, high } = hash;
  let gap = 0;
  let begun = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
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

/** Attributes have no order, so their hashes are summed. */
function addAttributes(hash: Hash, attributes: Record<string, string>): void {
  let [low, high] = [0, 0];
  for (const qualifiedName in attributes) {
    if (qualifiedName.startsWith('xmlns')) continue;
    const [name, value] = [localName(qualifiedName), attributes[qualifiedName] as string];
    const own = newHash();
    addText(own, name);
    addText(own, QUALIFIED_VALUES.has(name) ? localName(value) : value);
    low = (low + own.low) | 0;
    high = (high + own.high) | 0;
  }
  hash.low ^= low;
  hash.high ^= high;
}

function addElement(hash: Hash, element: XmlElement): void {
  addText(hash, element.name);
  addAttributes(hash, element.attributes);
  if (element.children.length === 0) addText(hash, element.text);
  for (const next of element.children) addElement(hash, next);
  addNumber(hash, 2);
}

/** A short text that is equal for equal content, whatever the prefixes, the indentation and the order of attributes. */
export function digestOf(...parts: (XmlElement | string | undefined)[]): string {
  const hash = newHash();
  for (const part of parts) {
    if (typeof part === 'object') addElement(hash, part);
    else addText(hash, part ?? '');
  }
  addNumber(hash, 3);
  return (hash.high >>> 11).toString(36).padStart(5, '0') + (hash.low >>> 0).toString(36).padStart(7, '0');
}
