import { localName } from './element.ts';

export interface XmlName {
  local: string;
  qualified: string;
}

const SLOTS = 4096;
const recent = new Array<XmlName | undefined>(SLOTS).fill(undefined);

/** A property key is the engine's one copy of that text. It compares by address, and holds no document in memory. */
const interned = (text: string): string => Object.keys({ [text]: true })[0] as string;

/** The name that lies in `xml` between two indices. A feed repeats a few hundred names millions of times. */
export function nameAt(xml: string, start: number, end: number): XmlName {
  const length = end - start;
  const mix = xml.charCodeAt(end - 1) * 31 + xml.charCodeAt(end - (length >> 2) - 1);
  const slot = ((mix * 31 + xml.charCodeAt(start + (length >> 1))) * 31 + length) & (SLOTS - 1);
  const known = recent[slot];
  const text = xml.slice(start, end);
  // The same as ===, which leaves compiled code for a slice.
  if (known?.qualified.length === length && text.includes(known.qualified)) return known;
  const name = { local: interned(localName(text)), qualified: interned(text) };
  recent[slot] = name;
  return name;
}
