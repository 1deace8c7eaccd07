import { createHash } from 'node:crypto';
import { openSync, rmSync, writeFile, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Bytes } from '../ingest/byte-reader.ts';
import { unpack } from '../ingest/unpack.ts';
import { Unreadable } from '../ingest/unreadable.ts';
import { syncAndClose } from './disk.ts';
import { FRAME_BYTES, packFrame, SMALL_BYTES } from './frames.ts';
import type { Body } from './receipt.ts';

export interface SpoolOptions {
  maxBytes: number;
  signal: AbortSignal;
  /** With the bytes that have come so far. */
  onProgress(wireSize: number): void;
}

const FRAMES_UNDER_WAY = 2;

async function writeBody(bytes: Bytes, file: number, { maxBytes, signal, onProgress }: SpoolOptions): Promise<Body> {
  const body: Body = { size: 0, sha256: '', wireSize: 0, storedSize: 0 };
  const sha256 = createHash('sha256');
  const packing: Promise<Buffer>[] = [];
  let chunks: Uint8Array[] = [];

  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      body.wireSize += chunk.length;
      onProgress(body.wireSize);
      yield chunk;
    }
  }

  async function endFrame(keepUnderWay: number): Promise<void> {
    if (chunks.length) packing.push(packFrame(Buffer.concat(chunks)));
    chunks = [];
    while (packing.length > keepUnderWay) {
      const frame = await (packing.shift() as Promise<Buffer>);
      body.storedSize += frame.length;
      await (frame.length <= SMALL_BYTES ? writeFileSync : promisify(writeFile))(file, frame);
    }
  }

  try {
    for await (let chunk of unpack(counted(), maxBytes)) {
      signal.throwIfAborted();
      while (chunk.length) {
        const part = chunk.subarray(0, FRAME_BYTES - (body.size % FRAME_BYTES));
        chunk = chunk.subarray(part.length);
        sha256.update(part);
        chunks.push(part);
        body.size += part.length;
        if (body.size % FRAME_BYTES === 0) await endFrame(FRAMES_UNDER_WAY);
      }
    }
  } catch (error) {
    signal.throwIfAborted();
    if (!(error instanceof Unreadable)) throw error;
    body.failure = error.fault;
  }
  await endFrame(0);
  return { ...body, sha256: sha256.digest('hex') };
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
