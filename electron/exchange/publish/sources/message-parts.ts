import { setImmediate as nextTurn } from 'node:timers/promises';
import { NO_HEAD, type ReadHead, readHead } from '../../../../shared/datex/head.ts';
import { isJson, parseDocument } from '../../../../shared/document/parse.ts';
import { limitsSchema } from '../../../../shared/model/limits.ts';
import { PARTS } from '../../../../shared/publications/registry.ts';
import { type Piece, Splitter } from '../../../checking/splitter.ts';
import { toUtf8 } from '../../../platform/bytes/decode.ts';
import { charsetOf } from '../../../platform/bytes/encoding.ts';
import { readOpening } from '../../../platform/bytes/opening.ts';
import { Unreadable } from '../../../platform/bytes/unreadable.ts';
import type { Frame } from '../compose.ts';

const SLICE_BYTES = 128 * 1024;
const WHOLE_JSON_BYTES = 1024 * 1024;

/** With the event loop free in between. */
export async function* slicesOf(body: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < body.length; start += SLICE_BYTES) {
    if (start) await nextTurn();
    yield body.subarray(start, start + SLICE_BYTES);
  }
}

export function headIn(text: string): ReadHead {
  const document = parseDocument(text);
  return document ? readHead(document, {}, PARTS) : { head: NO_HEAD, namespaces: [] };
}

/** Reads what a message says outside its pieces, and shows each piece. A broken one is read as far as it goes. */
export async function readParts(
  body: Buffer,
  contentType: string | undefined,
  onPiece?: (piece: Piece) => void,
): Promise<ReadHead & { isWhole: boolean }> {
  const opening = await readOpening(slicesOf(body), contentType);
  if (isJson(opening)) {
    // Its members come in any order, so the head may stand at the end.
    const read = headIn(body.length < WHOLE_JSON_BYTES ? body.toString() : opening);
    return { ...read, head: { ...read.head, encoding: 'json' }, isWhole: true };
  }
  const splitter = new Splitter(limitsSchema.parse({}));
  try {
    for await (const chunk of toUtf8(slicesOf(body), { charset: charsetOf(contentType) }))
      for (const piece of splitter.push(chunk)) onPiece?.(piece);
    for (const piece of splitter.push()) onPiece?.(piece);
  } catch (error) {
    if (error instanceof Unreadable) return { ...headIn(opening), isWhole: false };
    throw error;
  }
  const isInPiece = Boolean(splitter.finish());
  const { text } = splitter.skeleton;
  const read = headIn(text);
  // An element that is never closed ends where the text does.
  const end = read.root && text.slice(read.root.start, read.root.end).trimEnd();
  return {
    ...read,
    isWhole: !isInPiece && Boolean(end?.replace(/\s+>$/, '>').endsWith(`</${read.root?.qualifiedName}>`)),
  };
}

/** `namespace` is that of its situations, where it has any. */
export function frameOf({ head, publication, namespaces }: ReadHead, namespace?: string): Frame {
  const version = head.version ?? '2';
  const stated = namespaces[0] ?? '';
  return {
    version,
    namespace: namespace || (version === '3' ? stated.replace(/[^/]*$/, 'situation') : stated),
    language: publication?.attributes.lang?.trim() || 'en',
    // Version 3 has no `other`, and takes any two letters.
    country: head.country ?? (version === '3' ? 'eu' : 'other'),
    creator: head.creator ?? 'datex-viewer',
  };
}
