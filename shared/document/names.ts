import { localName } from './element.ts';

export interface XmlName {
  local: string;
  qualified: string;
}

const SETS = 4096;
/** How many names with the same hash are remembered. */
const WAYS = 4;
const recent = new Array<XmlName | undefined>(SETS * WAYS).fill(undefined);

/** A property key is the engine's one copy of that text. It compares by address, and holds no document in memory. */
const interned = (text: string): string => Object.keys({ [text]: true })[0] as string;

/** The name that lies in `xml` between two indices. A feed repeats a few hundred names millions of times. */
export function nameAt(xml: string, start: number, end: number): XmlName {
  const length = end - start;
  const mix = xml.charCodeAt(end - 1) * 31 + xml.charCodeAt(end - (length >> 2) - 1);
  const slot = (((mix * 31 + xml.charCodeAt(start + (length >> 1))) * 31 + length) & (SETS - 1)) * WAYS;
  const text = xml.slice(start, end);
  for (let way = slot; way < slot + WAYS; way++) {
    const known = recent[way];
    // The same as ===, which for a slice would leave compiled code.
    if (known?.qualified.length === length && text.includes(known.qualified)) return known;
  }
  const name = { local: interned(localName(text)), qualified: interned(text) };
  recent.copyWithin(slot + 1, slot, slot + WAYS - 1)[slot] = name;
  return name;
}
