import { interned } from '../base/remembering.ts';
import type { Codes } from './codes.ts';
import { localName, type NamespaceScope } from './element.ts';

/** A text that a feed repeats. It holds no `<` and no NUL. */
interface Remembered {
  text: string;
  length: number;
  /** Numbers that each stand for eight of its characters, of which the last may overlap. Missing unless it is ASCII. */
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

/** For fewer than eight characters. */
function shortChunkAt(bytes: Uint8Array, start: number, end: number): number {
  let chunk = 0;
  for (let index = start; index < end; index++) {
    const byte = bytes[index] as number;
    chunk = byte < 0x80 ? chunk * 0x80 + byte : Number.NaN;
  }
  return chunk;
}

function chunksAt({ bytes, view }: Codes, start: number, end: number): Remembered['chunks'] {
  if (bytes.subarray(start, end).some((byte) => byte >= 0x80)) return undefined;
  if (end - start < 8) return [shortChunkAt(bytes, start, end)];
  const chunks: number[] = [];
  for (let index = start; index < end - 8; index += 8) chunks.push(view.getFloat64(index, true));
  chunks.push(view.getFloat64(end - 8, true));
  return chunks;
}

/** Whether a remembered text lies at an index of a document. The `<` after the document end the comparison. */
export function liesAt({ text, length, chunks }: Remembered, xml: string, codes: Codes, start: number): boolean {
  if (chunks === undefined) return xml.startsWith(text, start);
  if (length < 8) return chunks[0] === shortChunkAt(codes.bytes, start, start + length);
  const { view } = codes;
  const last = start + length - 8;
  let next = 0;
  for (let index = start; index < last; index += 8) if (view.getFloat64(index, true) !== chunks[next++]) return false;
  return view.getFloat64(last, true) === chunks[next];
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
      if (known?.length === length && liesAt(known, xml, codes, start)) return known;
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
    length: text.length,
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
export const recentWords = new RecentTexts<Remembered>((text, chunks) => ({ text, length: text.length, chunks }));
