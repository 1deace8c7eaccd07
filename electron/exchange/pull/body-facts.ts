import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { tryOr } from '../../../shared/base/try-or.ts';
import { isJson } from '../../../shared/document/parse.ts';
import type { WireProbe } from '../../../shared/model/wire-probe.ts';
import { versionNamedIn } from '../../../shared/schema/dictionary/dictionary.ts';
import { declaredEncodingIn, markedEncodingOf } from '../../platform/bytes/encoding.ts';
import { isGzip, unpack } from '../../platform/bytes/unpack.ts';
import { type ByteStream, peekBody } from '../body.ts';

export interface BodyFacts extends Pick<WireProbe, 'gzipped' | 'isJson' | 'size' | 'declaredEncoding' | 'bytes'> {
  digest: string;
  /** Id and version of each element that has an id. Unlike the bytes, they do not depend on envelope or prefixes. */
  identities: Set<string>;
  /** Missing where no DATEX II namespace is named. */
  version?: string;
}

const IDENTIFIED_TAG = /<[\w.:-]+\s[^<>]*?(?<=\s)id\s*=\s*["']([^"'<]*)["'][^<>]*>/g;
const MAX_TAG_LENGTH = 4096;
const HEAD_BYTES = 64 * 1024;

/** Returns what is left of a tag that the text cuts off. */
function noteIdentities(text: string, identities: Set<string>): string {
  for (const [tag, id] of text.matchAll(IDENTIFIED_TAG)) {
    const version = /\sversion\s*=\s*["']([^"']*)/.exec(tag)?.[1];
    // Through a buffer, because a slice of a string keeps the whole string alive.
    identities.add(Buffer.from(`${id} ${version}`).toString());
  }
  return text.slice(Math.max(text.lastIndexOf('>') + 1, text.length - MAX_TAG_LENGTH));
}

const isValid = (decoder: TextDecoder, chunk: Uint8Array): boolean =>
  tryOr(() => decoder.decode(chunk, { stream: true }), null) !== null;

export async function readBodyFacts(wire: ByteStream, maxBytes: number): Promise<BodyFacts> {
  const packed = await peekBody(wire, 2);
  const { bytes: head, body } = await peekBody(unpack(packed.body, maxBytes), HEAD_BYTES);
  const opening = head.toString('latin1', 0, HEAD_BYTES);
  const declared = markedEncodingOf(head)?.replace(/[LB]E$/, '') ?? declaredEncodingIn(opening);
  const hash = createHash('sha256');
  const identities = new Set<string>();
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  let bytes: BodyFacts['bytes'] = 'ascii';
  let size = 0;
  let rest = '';
  for await (const chunk of body) {
    size += chunk.length;
    hash.update(chunk);
    if (bytes === 'utf-8' || (bytes === 'ascii' && !isAscii(chunk))) bytes = isValid(utf8, chunk) ? 'utf-8' : 'other';
    rest = noteIdentities(rest + Buffer.from(chunk).toString('latin1'), identities);
  }
  return {
    gzipped: isGzip(packed.bytes),
    isJson: isJson(head.toString('utf8', 0, HEAD_BYTES)),
    size,
    declaredEncoding: declared?.toLowerCase() ?? null,
    bytes,
    digest: hash.digest('hex'),
    identities,
    version: versionNamedIn(opening.replaceAll('\0', '')),
  };
}
