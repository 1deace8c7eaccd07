import { createHash } from 'node:crypto';
import { openSync, rmSync } from 'node:fs';
import type { Bytes } from '../ingest/byte-reader.ts';
import { unpack } from '../ingest/unpack.ts';
import { Unreadable } from '../ingest/unreadable.ts';
import { syncAndClose } from './disk.ts';
import { FrameWriter } from './frame-writer.ts';
import type { Body } from './receipt.ts';

export interface SpoolOptions {
  maxBytes: number;
  signal: AbortSignal;
  /** With the bytes that have come so far. */
  onProgress(wireSize: number): void;
}

async function writeBody(bytes: Bytes, file: number, { maxBytes, signal, onProgress }: SpoolOptions): Promise<Body> {
  const frames = new FrameWriter(file);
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
  return { size, sha256: sha256.digest('hex'), wireSize, storedSize: await frames.end(), failure };
}

/** Writes a body to a new file, and to the disk itself. A body that breaks off is kept as far as it came. */
export async function spool(bytes: Bytes, path: string, options: SpoolOptions): Promise<Body> {
  const file = openSync(path, 'wx', 0o600);
  try {
    return await writeBody(bytes, file, options).finally(() => syncAndClose(file));
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  }
}
