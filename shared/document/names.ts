import { interned } from '../base/remembering.ts';
import { areChunksAt, type Codes, chunksAt } from './codes.ts';
import { localName, type NamespaceScope } from './element.ts';

/** A text that a feed repeats. */
interface Remembered {
  text: string;
  /** Missing unless it is ASCII. */
  chunks: number[] | undefined;
}

export interface XmlName extends Remembered {
  local: string;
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

/** Whether a remembered text lies between two indices of a document. */
export function liesAt(known: Remembered, xml: string, codes: Codes, start: number, end: number): boolean {
  const { text, chunks } = known;
  if (text.length !== end - start || end > xml.length) return false;
  return chunks ? areChunksAt(chunks, codes, start, end) : xml.startsWith(text, start);
}

const SETS = 4096;
/** How many texts with the same hash are remembered. */
const WAYS = 4;

/** The latest few thousand texts of one kind. */
class RecentTexts<Entry extends Remembered> {
  readonly #entries = new Array<Entry | undefined>(SETS * WAYS).fill(undefined);
  readonly #make: (text: string, chunks: Remembered['chunks']) => Entry;

  constructor(make: (text: string, chunks: Remembered['chunks']) => Entry) {
    this.#make = make;
  }

  at(xml: string, codes: Codes, start: number, end: number): Entry {
    const { bytes } = codes;
    const entries = this.#entries;
    const length = end - start;
    const mix = (bytes[end - 1] as number) * 31 + (bytes[end - (length >> 2) - 1] as number);
    const slot = (((mix * 31 + (bytes[start + (length >> 1)] as number)) * 31 + length) & (SETS - 1)) * WAYS;
    for (let way = slot; way < slot + WAYS; way++) {
      const known = entries[way];
      if (known !== undefined && liesAt(known, xml, codes, start, end)) return known;
    }
    const entry = this.#make(interned(xml.slice(start, end)), chunksAt(codes, start, end));
    entries.copyWithin(slot + 1, slot, slot + WAYS - 1)[slot] = entry;
    return entry;
  }
}

/** A feed repeats a few hundred names millions of times. */
export const recentNames = new RecentTexts<XmlName>((text, chunks) => {
  const prefix = interned(text.slice(0, Math.max(0, text.indexOf(':'))));
  return {
    text,
    chunks,
    local: interned(localName(text)),
    prefix,
    isLegal: QUALIFIED_NAME.test(text),
    declares: text === 'xmlns' || prefix === 'xmlns',
    scope: undefined,
    namespace: undefined,
    afterStart: undefined,
    afterEnd: undefined,
  };
});

/** The values of enumerations and the names of types. Interned, they are quicker to compare and to look up. */
export const recentWords = new RecentTexts<Remembered>((text, chunks) => ({ text, chunks }));
