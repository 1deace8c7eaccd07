import { constants, zstdCompressSync, zstdDecompressSync } from 'node:zlib';

/** A block is the XML of a batch of situations. Packed together they shrink many times more than one by one. */
export const packBlock = (xml: Uint8Array): Buffer =>
  // A copy, because the result is a view of a larger buffer, all of which would be sent to the next thread.
  Buffer.copyBytesFrom(
    zstdCompressSync(xml, {
      chunkSize: Math.max(64, xml.length >> 2),
      pledgedSrcSize: xml.length,
      params: { [constants.ZSTD_c_compressionLevel]: 1 },
    }),
  );

export const unpackBlock = (block: Uint8Array): Buffer => zstdDecompressSync(block);
