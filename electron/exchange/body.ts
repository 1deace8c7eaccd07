import { pipeline, Readable, type Transform } from 'node:stream';
import {
  constants,
  createBrotliDecompress,
  createInflate,
  createInflateRaw,
  createZstdDecompress,
  gunzipSync,
} from 'node:zlib';
import { tryOr } from '../../shared/base/try-or.ts';
import { ByteReader } from '../platform/bytes/byte-reader.ts';
import { isGzip, MAX_LAYERS } from '../platform/bytes/unpack.ts';
import { Failure } from './failure.ts';

export type ByteStream = AsyncIterable<Uint8Array>;

/** What a sender must deliver within each time-out. */
const MIN_PROGRESS_BYTES = 8 * 1024;
/** A whole message may take this many time-outs, so that one that trickles on for ever is given up too. */
const TIME_OUTS_IN_ALL = 30;
const MAX_OPENING_BYTES = 16 * 1024 * 1024;

/** Some servers leave zlib's header out of what they call deflate. */
const hasZlibHeader = (head: Buffer): boolean =>
  head.length >= 2 && (head.readUInt8() & 0x0f) === 8 && head.readUInt16BE() % 31 === 0;

const DECOMPRESSORS = new Map<string, (head: Buffer) => Transform>([
  ['deflate', (head) => (hasZlibHeader(head) ? createInflate() : createInflateRaw())],
  ['br', () => createBrotliDecompress()],
  ['zstd', () => createZstdDecompress()],
]);

function tooSlow(how: string): Failure {
  return new Failure({
    message: `The message is cut off: the supplier ${how}.`,
    remedy: 'The supplier or the network is overloaded. If it is always this slow, raise the time-out.',
  });
}

/** Gives up on a sender that stalls or is too slow. Only time spent waiting for it counts, never our own work. */
export async function* withTimeouts(body: ByteStream, timeoutSeconds: number): AsyncGenerator<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  const allowedMs = timeoutSeconds * 1000;
  let bytes = 0;
  let waitedMs = 0;
  let progress = { bytes, waitedMs };
  try {
    for (;;) {
      if (waitedMs > TIME_OUTS_IN_ALL * allowedMs) {
        throw tooSlow(`had not finished after ${Math.round(waitedMs / 1000)} s and ${bytes} bytes`);
      }
      const since = performance.now();
      const late = Promise.withResolvers<never>();
      const timer = setTimeout(
        () => late.reject(tooSlow(`stalled after ${bytes} bytes, sending next to nothing for ${timeoutSeconds} s`)),
        Math.max(1, progress.waitedMs + allowedMs - waitedMs),
      );
      const { done, value } = await Promise.race([chunks.next(), late.promise]).finally(() => clearTimeout(timer));
      if (done) return;
      bytes += value.length;
      waitedMs += performance.now() - since;
      if (bytes - progress.bytes >= MIN_PROGRESS_BYTES) progress = { bytes, waitedMs };
      yield value;
    }
  } finally {
    // Not awaited: it would not resolve while the sender is silent.
    chunks.return?.().catch(() => {});
  }
}

/** Undoes a content coding other than gzip, which ingest undoes. A body that is not as declared stays as it is. */
export async function* decoded(body: ByteStream, coding = ''): AsyncGenerator<Uint8Array> {
  const decompressor = DECOMPRESSORS.get(coding.trim().toLowerCase());
  if (!decompressor) return yield* body;
  const reader = new ByteReader(body);
  const head = await reader.peek(16);
  if (isGzip(head) || /^\ufeff?\s*<[\w?!]/.test(head.toString('utf8', 0, 16))) return yield* reader.rest();
  // Errors of either stream reach the loop that reads the second.
  yield* pipeline(Readable.from(reader.rest(), { objectMode: false }), decompressor(head), () => {});
}

export interface PeekedBody {
  /** At least the bytes asked for, unless the body ended or broke off first. */
  bytes: Buffer;
  /** All of the body, the opening included. It throws where the original did. */
  body: ByteStream;
}

export async function peekBody(body: ByteStream, length: number): Promise<PeekedBody> {
  const chunks = body[Symbol.asyncIterator]();
  const held: Uint8Array[] = [];
  let rest: () => ByteStream | Uint8Array[] = () => ({ [Symbol.asyncIterator]: () => chunks });
  try {
    for (let size = 0; size < length; ) {
      const { done, value } = await chunks.next();
      if (done) break;
      held.push(value);
      size += value.length;
    }
  } catch (error) {
    rest = () => {
      throw error;
    };
  }
  const bytes = Buffer.concat(held);
  async function* whole(): AsyncGenerator<Uint8Array> {
    if (bytes.length > 0) yield bytes;
    yield* rest();
  }
  return { bytes, body: whole() };
}

/** The first bytes of a body with gzip undone, as far as that can be done. */
export function gunzipHead(bytes: Buffer, layersLeft = MAX_LAYERS): Buffer {
  if (!isGzip(bytes) || layersLeft === 0) return bytes;
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_OPENING_BYTES };
  return tryOr(() => gunzipHead(gunzipSync(bytes, options), layersLeft - 1), bytes);
}
