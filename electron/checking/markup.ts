import { isAscii } from 'node:buffer';
import { APOSTROPHE, GREATER, LESS, QUESTION, QUOTE, SLASH } from '../../shared/document/characters.ts';
import { lineEndsOf, type Position } from '../../shared/document/positions.ts';
import { Unreadable } from '../platform/bytes/unreadable.ts';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** The markup goes on beyond the bytes at hand. */
export const INCOMPLETE = -1;

/** The index after the tag that starts at `start`. */
export function tagEnd(bytes: Buffer, start: number): number {
  const length = bytes.length;
  for (let index = start + 1; index < length; index++) {
    const byte = bytes[index] as number;
    if (byte > GREATER) continue;
    if (byte === GREATER) return index + 1;
    if (byte === QUOTE || byte === APOSTROPHE) {
      // A `<` cannot stand in a value. Stopping there keeps a stray quote from swallowing the rest of the message.
      do index++;
      while (index < length && bytes[index] !== byte && bytes[index] !== LESS);
    }
  }
  return INCOMPLETE;
}

/** The index after the name that starts at `start`. */
export function nameEnd(bytes: Buffer, start: number): number {
  let index = start;
  while ((bytes[index] ?? 0) > 0x20 && bytes[index] !== SLASH && bytes[index] !== GREATER) index++;
  return index;
}

function after(bytes: Buffer, terminator: string, from: number): number {
  const index = bytes.indexOf(terminator, from, 'latin1');
  return index < 0 ? INCOMPLETE : index + terminator.length;
}

function doctypeEnd(bytes: Buffer, start: number): number {
  const end = tagEnd(bytes, start);
  if (end === INCOMPLETE || !bytes.subarray(start, end).includes('[')) return end;
  const rest = bytes.toString('latin1', start);
  const close = /]\s*>|<!ENTITY/.exec(rest);
  if (close?.[0] === '<!ENTITY') {
    const why = 'They can expand without bound or load outside files, and DATEX II has no use for them.';
    throw new Unreadable(
      `The message has a DTD with entity declarations, which is refused. ${why}`,
      undefined,
      'limit',
    );
  }
  return close ? start + close.index + close[0].length : INCOMPLETE;
}

/** The index after the comment, CDATA section, processing instruction or document type that starts at `start`. */
export function otherMarkupEnd(bytes: Buffer, start: number): number {
  if (bytes[start + 1] === QUESTION) return after(bytes, '?>', start + 2);
  const opening = bytes.toString('latin1', start, start + 9);
  if (opening.startsWith('<!--')) return after(bytes, '-->', start + 4);
  if (opening.length < 9) return INCOMPLETE;
  if (opening === '<![CDATA[') return after(bytes, ']]>', start + 9);
  return opening === '<!DOCTYPE' ? doctypeEnd(bytes, start) : tagEnd(bytes, start);
}

export const isBlank = (bytes: Buffer): boolean =>
  bytes.every((byte) => byte === 0x20 || byte === LINE_FEED || byte === RETURN || byte === 0x09);

export function characterCount(bytes: Buffer): number {
  if (isAscii(bytes)) return bytes.length;
  // Text is mostly ASCII, which is counted natively; only short stretches that are not are walked.
  const half = bytes.length >> 1;
  if (half > 256) return characterCount(bytes.subarray(0, half)) + characterCount(bytes.subarray(half));
  let count = 0;
  for (let index = 0; index < bytes.length; index++) if (((bytes[index] as number) & 0xc0) !== 0x80) count++;
  return count;
}

/** A list of line ends can take many times the memory of its text. */
const MOST_BYTES_AT_ONCE = 2 ** 16;

/** The position after some UTF-8 text, which must not end between a CR and its LF. */
export function positionAfter(start: Position, bytes: Buffer): Position {
  if (bytes.length > MOST_BYTES_AT_ONCE) {
    const half = (bytes.length >> 1) + Number(bytes[bytes.length >> 1] === LINE_FEED);
    return positionAfter(positionAfter(start, bytes.subarray(0, half)), bytes.subarray(half));
  }
  // Each byte as one character, because searching a string again and again is quicker than searching a buffer.
  const lineEnds = bytes.includes(LINE_FEED) || bytes.includes(RETURN) ? lineEndsOf(bytes.toString('latin1')) : [];
  const lastEnd = lineEnds.at(-1) ?? -1;
  const column = (lastEnd < 0 ? start.column : 1) + characterCount(bytes.subarray(lastEnd + 1));
  return { line: start.line + lineEnds.length, column };
}
