import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// V8 lets 64 MB of dead buffers gather before it frees any, and a process seldom gives that memory back.

/** Frees bytes that have their memory to themselves. */
export function release({ buffer, byteLength }: Uint8Array): void {
  if (byteLength === 0) return;
  // Part of a small buffer may be part of the pool that many share.
  if (byteLength === buffer.byteLength || buffer.byteLength > Buffer.poolSize) (buffer as ArrayBuffer).transfer(0);
}

let collectGarbage: NodeJS.GCFunction | undefined;

/** Frees the young buffers that others have made, such as a socket's. It takes less than a millisecond. */
export function releaseDeadBuffers(): void {
  if (!collectGarbage) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('globalThis.gc');
    setFlagsFromString('--no-expose-gc');
  }
  collectGarbage?.({ type: 'minor' });
}
