import { isAscii, isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { MAX_PREAMBLE, startsWithMarkup, xmlStartIn } from '../../../shared/document/preamble.ts';
import { ByteReader, type Bytes } from './byte-reader.ts';
import { charsetOf, declaredEncodingIn, markLength, wideEncodingOf } from './encoding.ts';

export interface DecodeOptions {
  /** From the Content-Type header. */
  charset?: string;
  /** Called after all text before the fault has been yielded. `inDeclaration` where the declaration is to blame. */
  onFault?(message: string, inDeclaration: boolean): void;
  /** Called beside `onFault` when a message that declares ASCII holds more. */
  onNotAscii?(): void;
  /** Called when the output is no longer the input's bytes. */
  onTranscode?(): void;
  /** Called before any text when the message is UTF-16 or UTF-32, or starts with a byte-order mark. */
  onMark?(encoding: string): void;
}

/** Enough to tell UTF-8 from a code page after the first byte above 127. */
const WINDOW = 4096;

const isWide = (label: string): boolean => /^(utf-?(16|32)|ucs-?[24]|unicode)/i.test(label);
const isAsciiLabel = (label: string): boolean => /^((us-?)?ascii|iso646-us|ansi_x3\.4-19\d\d)$/i.test(label);
const isUtf8Label = (label: string): boolean => /^utf-?8$/i.test(label);
const isOtherLabel = (label: string | undefined): label is string => label !== undefined && !isUtf8Label(label);

/** Nearly every message is UTF-8, and need not wait for its tables. */
const loadIconv = async (): Promise<typeof Iconv> => (await import('iconv-lite')).default;

/** The characters of Windows-1252, by byte. */
const loadWestern = async (): Promise<string> =>
  (await loadIconv()).decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), 'windows-1252');

const sequenceLength = (lead: number): number => 1 + Number(lead >= 0xc0) + Number(lead >= 0xe0) + Number(lead >= 0xf0);

/** The length of `bytes` without a last UTF-8 sequence that the next chunk may complete. */
function completeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    if (sequenceLength(bytes[bytes.length - back] as number) > back) return bytes.length - back;
  }
  return bytes.length;
}

/** The index of the first byte from `from` on that is not part of a valid UTF-8 sequence, or the length. */
function nextInvalid(bytes: Buffer, from: number): number {
  let index = from;
  while (index < bytes.length) {
    const lead = bytes[index] as number;
    if (lead >= 0x80 && !isUtf8(bytes.subarray(index, index + sequenceLength(lead)))) break;
    index += sequenceLength(lead);
  }
  return index;
}

function repaired(bytes: Buffer, western: string): Buffer {
  const output = Buffer.allocUnsafe(bytes.length * 3);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const invalid = nextInvalid(bytes, index);
    length += bytes.copy(output, length, index, invalid);
    if (invalid < bytes.length) length += output.write(western[bytes[invalid] as number] as string, length);
    index = invalid;
  }
  return output.subarray(0, length);
}

async function* transcoded(reader: ByteReader, encoding: string, options: DecodeOptions): AsyncGenerator<Buffer> {
  options.onTranscode?.();
  // Like browsers, take Latin-1 for Windows-1252: suppliers that say the one send the other's quotes and euro signs.
  const decoder = (await loadIconv()).getDecoder(
    /^(iso-?8859-?1|latin-?1)$/i.test(encoding) ? 'windows-1252' : (encoding as 'utf8'),
  );
  let halfPair = '';
  for await (const chunk of reader.rest()) {
    const text: string = halfPair + decoder.write(chunk);
    halfPair = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield Buffer.from(text.slice(0, text.length - halfPair.length));
  }
  yield Buffer.from(halfPair + (decoder.end() ?? ''));
}

async function* checkedUtf8(reader: ByteReader, options: DecodeOptions): AsyncGenerator<Buffer> {
  let reported = false;
  let western: string | undefined;
  for (let held = await reader.peek(8); held.length; held = await reader.peek(8)) {
    const chunk = reader.take(held.length < 8 ? held.length : completeLength(held));
    if (isUtf8(chunk)) {
      yield chunk;
      continue;
    }
    const invalid = nextInvalid(chunk, 0);
    western ??= await loadWestern();
    yield chunk.subarray(0, invalid);
    if (!reported) {
      const byte = chunk[invalid] as number;
      options.onTranscode?.();
      options.onFault?.(
        `The message should be UTF-8, but byte 0x${byte.toString(16).toUpperCase()} here is not. ` +
          `Such bytes were read as Windows-1252, this one as "${western[byte]}".`,
        false,
      );
      reported = true;
    }
    yield repaired(chunk.subarray(invalid), western);
  }
}

/** Stops before the first byte above 127, and tells whether there is one. */
async function* whileAscii(reader: ByteReader): AsyncGenerator<Buffer, boolean> {
  let held = await reader.peek(1);
  for (; held.length && isAscii(held); held = await reader.peek(1)) yield reader.take(held.length);
  if (held.length) yield reader.take(held.findIndex((byte) => byte > 0x7f));
  return held.length > 0;
}

/** What follows the first byte above 127 is read as if UTF-8 had been declared. */
async function* checkedAscii(reader: ByteReader, declared: string, options: DecodeOptions): AsyncGenerator<Buffer> {
  if (!(yield* whileAscii(reader))) return;
  const first = await reader.peek(4);
  const sequence = first.subarray(0, sequenceLength(first[0] as number));
  const character = isUtf8(sequence)
    ? `"${sequence}" in UTF-8`
    : `"${(await loadWestern())[first[0] as number]}" in Windows-1252`;
  options.onFault?.(
    `The message declares ${declared}, but holds ${character} here. Send UTF-8, and declare it.`,
    false,
  );
  options.onNotAscii?.();
  yield* checkedUtf8(reader, { ...options, onFault: undefined });
}

/** Text said to be in a code page is often UTF-8. The first bytes above 127 tell, so the choice waits for them. */
async function* codePageOrUtf8(
  reader: ByteReader,
  codePage: string,
  declared: string | undefined,
  options: DecodeOptions,
): AsyncGenerator<Buffer> {
  if (!(yield* whileAscii(reader))) return;
  const window = (await reader.peek(WINDOW)).subarray(0, WINDOW);
  if (isUtf8(window.subarray(0, window.length < WINDOW ? undefined : completeLength(window)))) {
    if (declared === codePage) options.onFault?.(`The message declares ${declared}, but it is UTF-8.`, true);
    yield* checkedUtf8(reader, options);
  } else {
    if (declared && declared !== codePage) {
      options.onFault?.(`The message declares ${declared}, but it is ${codePage}, as its HTTP header says.`, true);
    }
    yield* transcoded(reader, codePage, options);
  }
}

/** The declared encoding, also behind a log line, and the charset in HTTP headers that were saved with the message. */
function labelsIn(start: string): { declared?: string; saved?: string } {
  const index = startsWithMarkup(start) ? 0 : Math.max(0, xmlStartIn(start));
  const contentType = start
    .slice(0, index)
    .match(/^content-type:.*/gim)
    ?.at(-1);
  return { declared: declaredEncodingIn(start.slice(index)), saved: charsetOf(contentType) };
}

async function* decoded(reader: ByteReader, options: DecodeOptions): AsyncGenerator<Buffer> {
  const head = (await reader.peek(MAX_PREAMBLE)).subarray(0, MAX_PREAMBLE);
  const wide = wideEncodingOf(head);
  const marked = reader.take(markLength(head)).length;
  if (marked || wide) options.onMark?.(wide ?? 'UTF-8');
  const { declared, saved } = labelsIn(wide ? (await loadIconv()).decode(head, wide) : head.toString('latin1', marked));
  const labels = [declared, saved, options.charset].filter(isOtherLabel);
  const known = labels.length ? labels.filter((await loadIconv()).encodingExists) : [];
  const isCodePage = (label: string): boolean => known.includes(label) && !isWide(label) && !isAsciiLabel(label);
  const codePage = marked || wide ? undefined : known.find(isCodePage);
  if (isOtherLabel(declared) && !known.includes(declared)) {
    options.onFault?.(`The message declares the unknown encoding "${declared}".`, true);
  } else if (declared && (wide ? !isWide(declared) : isWide(declared) || (marked && isCodePage(declared)))) {
    options.onFault?.(`The message declares ${declared}, but it is ${wide ?? codePage ?? 'UTF-8'}.`, true);
  }
  if (wide) yield* transcoded(reader, wide, options);
  else if (codePage) yield* codePageOrUtf8(reader, codePage, declared, options);
  else if (declared && isAsciiLabel(declared)) yield* checkedAscii(reader, declared, options);
  else yield* checkedUtf8(reader, options);
}

/** A message's text as valid UTF-8 without a byte-order mark, whatever it declares, in chunks of whole characters. */
export async function* toUtf8(bytes: Bytes, options: DecodeOptions = {}): AsyncGenerator<Buffer> {
  const reader = new ByteReader(bytes);
  try {
    yield* decoded(reader, options);
  } finally {
    await reader.close();
  }
}
