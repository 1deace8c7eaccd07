import { createHash } from 'node:crypto';
import type { Bytes } from '../../platform/bytes/byte-reader.ts';
import { unpack } from '../../platform/bytes/unpack.ts';
import { Unreadable } from '../../platform/bytes/unreadable.ts';
import type { FrameWriter } from './frame-writer.ts';
import type { Body } from './receipt.ts';

export interface SpoolOptions {
  maxBytes: number;
  signal: AbortSignal;
  /** With the bytes that have come so far. */
  onProgress(wireSize: number): void;
  /** Called once for a body of many frames, with those frames, packed, as they come. */
  onLarge?(frames: AsyncGenerator<Buffer>): void;
}

/** Packs a body, into a new file unless it is tiny. A body that breaks off is kept as far as it came. */
export async function spool(bytes: Bytes, frames: FrameWriter, options: SpoolOptions): Promise<Body> {
  const { maxBytes, signal, onProgress } = options;
  const sha256 = createHash('sha256');
  let size = 0;
  let wireSize = 0;
  let failure: Body['failure'];

  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      wireSize += chunk.length;
      onProgress(wireSize);
      yield chunk;
    }
  }

  try {
    for await (const chunk of unpack(counted(), maxBytes)) {
      signal.throwIfAborted();
      sha256.update(chunk);
      size += chunk.length;
      await frames.write(chunk);
    }
  } catch (error) {
    signal.throwIfAborted();
    if (!(error instanceof Unreadable)) throw error;
    failure = error.fault;
  }
  return { size, sha256: sha256.digest('hex'), wireSize, failure, ...(await frames.end()) };
}
