import { open } from 'node:fs/promises';

const CHUNK_BYTES = 1024 * 1024;

/**
 * A file's bytes, each chunk valid only until the next is asked for. Archiving and checking ask no more. Fresh chunks
 * would cost page faults, and V8 lets 64 MB of dead ones gather before it frees any.
 */
export async function* borrowedChunksOf(path: string): AsyncGenerator<Uint8Array> {
  await using file = await open(path);
  const { size } = await file.stat();
  const newBuffer = (): Buffer => Buffer.allocUnsafeSlow(Math.min(size || CHUNK_BYTES, CHUNK_BYTES));
  let spare = newBuffer();
  let next = file.read(newBuffer());
  for (let { buffer, bytesRead } = await next; bytesRead > 0; { buffer, bytesRead } = await next) {
    next = file.read(spare);
    // It is awaited in its turn, or never if the caller stops early.
    next.catch(() => {});
    spare = buffer;
    yield buffer.subarray(0, bytesRead);
  }
}
