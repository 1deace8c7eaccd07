/** Frees bytes that have their memory to themselves. V8 would let 64 MB of dead ones gather, and then collect everything. */
export function release({ buffer }: Uint8Array): void {
  // A small buffer may be the pool that many share.
  if (buffer.byteLength > Buffer.poolSize) (buffer as ArrayBuffer).transfer(0);
}
