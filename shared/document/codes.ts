import { LESS } from './characters.ts';

/** A text with one byte for each of its UTF-16 units, which reads several times faster than a string does. */
export interface Codes {
  /** ASCII stands for itself, and anything else is the first byte of its UTF-8. After the text stand a few `<`. */
  bytes: Uint8Array;
  view: DataView;
}

/** So that eight bytes can be read from anywhere in the text, and from just after it. */
const PADDING = 16;
/** So many units are encoded at a time, each into at most three bytes. */
const BLOCK = 2 ** 15;
const NOT_ASCII = 0x80808080 | 0;

const encoder = new TextEncoder();

function codesWithRoom(length: number): Codes {
  const bytes = new Uint8Array(length + 2 * BLOCK + PADDING);
  return { bytes, view: new DataView(bytes.buffer) };
}

const REUSED_LENGTH = 2 ** 18;
const reused = codesWithRoom(REUSED_LENGTH);
const codesFor = (length: number): Codes => (length <= REUSED_LENGTH ? reused : codesWithRoom(length));

/** Shortens UTF-8 by its `excess` over UTF-16: keeps each character's first byte, and that twice for a surrogate pair. */
function keepFirstBytes({ bytes, view }: Codes, start: number, end: number, excess: number): void {
  let from = start;
  let to = start;
  while (from - to < excess) {
    const four = view.getInt32(from, true);
    if ((four & NOT_ASCII) === 0) {
      if (to < from) view.setInt32(to, four, true);
      from += 4;
      to += 4;
      continue;
    }
    const byte = bytes[from] as number;
    bytes[to++] = byte;
    if (byte >= 0xf0) bytes[to++] = byte;
    from += 1 + Number(byte >= 0xc0) + Number(byte >= 0xe0) + Number(byte >= 0xf0);
  }
  bytes.copyWithin(to, from, end);
}

function padded(codes: Codes, length: number): Codes {
  for (let index = length; index < length + PADDING; index++) codes.bytes[index] = LESS;
  return codes;
}

/** They hold until the next call of this or of `codesOfBytes`. */
export function codesOf(text: string): Codes {
  const { length } = text;
  const codes = codesFor(length);
  const { bytes } = codes;
  for (let start = 0; start < length; start += BLOCK) {
    const { read, written } = encoder.encodeInto(
      text.slice(start, start + BLOCK),
      start ? bytes.subarray(start) : bytes,
    );
    if (written > read) keepFirstBytes(codes, start, start + written, written - read);
  }
  return padded(codes, length);
}

/** For a text that has one character for each of these bytes. */
export function codesOfBytes(bytes: Uint8Array): Codes {
  const codes = codesFor(bytes.length);
  codes.bytes.set(bytes);
  return padded(codes, bytes.length);
}
