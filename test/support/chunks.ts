import * as fc from 'fast-check';

/** Lengths to cut a stream by, used in turn. */
export const chunkLengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 5000 })), {
  minLength: 1,
  maxLength: 8,
});

export function inChunks(bytes, lengths) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += chunks.at(-1).length) {
    chunks.push(bytes.subarray(start, start + lengths[chunks.length % lengths.length]));
  }
  return chunks;
}
