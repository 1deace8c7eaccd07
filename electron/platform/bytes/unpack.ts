import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ByteReader, type Bytes } from './byte-reader.ts';
import { limitFault, Unreadable } from './unreadable.ts';

/** A `.gz` file served with gzip as its encoding is packed twice. */
export const MAX_LAYERS = 3;
const CHUNK_BYTES = 1024 * 1024;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** A stream reads ahead, and a source may use its chunk again. */
async function* copiesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

async function* gunzipped(bytes: Bytes, layersLeft: number): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(bytes);
  try {
    const head = await reader.peek(2);
    if (!isGzip(head) || layersLeft === 0) return yield* reader.rest();
    const source = Readable.from(copiesOf(reader.rest()), { objectMode: false });
    // Errors of either stream reach the loop that reads the second.
    yield* gunzipped(
      pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}),
      layersLeft - 1,
    );
  } finally {
    // Not awaited: a source that is waiting for a silent peer would hold us until its own time-out.
    reader.close().catch(() => {});
  }
}

function asUnreadable(error: unknown): Unreadable {
  if (error instanceof Unreadable) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'Z_BUF_ERROR') return new Unreadable('The message is cut off: its gzip data ends too soon.');
  return new Unreadable(code?.startsWith?.('Z_') ? `The message's gzip data is damaged (${message}).` : message);
}

/** The bytes with gzip undone. Whatever goes wrong on the way, in the source too, is thrown as `Unreadable`. */
export async function* unpack(bytes: Bytes, maxBytes: number): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const chunk of gunzipped(bytes, MAX_LAYERS)) {
      size += chunk.length;
      if (size > maxBytes) throw limitFault('The message', maxBytes, 'messageBytes');
      yield chunk;
    }
  } catch (error) {
    throw asUnreadable(error);
  }
}
