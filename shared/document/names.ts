import { localName, type NamespaceScope } from './element.ts';

export interface XmlName {
  local: string;
  qualified: string;
  prefix: string;
  /** A name that XML with namespaces allows. */
  isLegal: boolean;
  /** It is the name of a namespace declaration. */
  declares: boolean;
  /** The scope in which an element of this name was last seen, and its namespace there. */
  scope: NamespaceScope | undefined;
  namespace: string | undefined;
  /** The element that last came after this one's start tag, and after its end tag. */
  afterStart: XmlName | undefined;
  afterEnd: XmlName | undefined;
}

const START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF' +
  '\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const PART = `[${START}][\\u0300-\\u036F${START}.\\d\\xB7\\u203F\\u2040-]*`;
/** A name without a colon. */
export const PLAIN_NAME = new RegExp(`^${PART}$`, 'u');
export const QUALIFIED_NAME = new RegExp(`^${PART}(?::${PART})?$`, 'u');

const SETS = 4096;
/** How many names with the same hash are remembered. */
const WAYS = 4;
const recent = new Array<XmlName | undefined>(SETS * WAYS).fill(undefined);

/** A property key is the engine's one copy of that text. It compares by address, and holds no document in memory. */
export const interned = (text: string): string => Object.keys({ __proto__: null, [text]: true })[0] as string;

function newName(text: string): XmlName {
  const prefix = interned(text.slice(0, Math.max(0, text.indexOf(':'))));
  return {
    local: interned(localName(text)),
    qualified: interned(text),
    prefix,
    isLegal: QUALIFIED_NAME.test(text),
    declares: text === 'xmlns' || prefix === 'xmlns',
    scope: undefined,
    namespace: undefined,
    afterStart: undefined,
    afterEnd: undefined,
  };
}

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
  const name = newName(text);
  recent.copyWithin(slot + 1, slot, slot + WAYS - 1)[slot] = name;
  return name;
}
