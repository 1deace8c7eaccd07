import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { toUtf8 } from '../../../electron/platform/bytes/decode.ts';
import { unpack } from '../../../electron/platform/bytes/unpack.ts';
import { borrowedChunksOf } from '../../../electron/platform/files/borrowed-chunks.ts';
import { scratchFolder } from '../../support/scratch.ts';

const MEBIBYTE = 2 ** 20;
const joined = async (chunks) => Buffer.concat(await Array.fromAsync(chunks, (chunk) => Buffer.from(chunk)));

/** Overwrites each chunk as soon as the next is asked for. */
function* inOneBuffer(bytes, length) {
  const buffer = Buffer.alloc(length);
  for (let start = 0; start < bytes.length; start += length)
    yield buffer.subarray(0, bytes.copy(buffer, 0, start, start + length));
}

it.each([0, 1, MEBIBYTE, 3 * MEBIBYTE + 1])('reads a file of %i bytes', async (size) => {
  const [path, bytes] = [join(scratchFolder(), 'file'), randomBytes(size)];
  writeFileSync(path, bytes);
  expect((await joined(borrowedChunksOf(path))).equals(bytes)).toBe(true);
});

it.each([1, 7, 5000])('unpacks and decodes a source that uses its chunk of %i bytes again', async (length) => {
  const text = Buffer.from(`<a>${Array.from({ length: 3000 }, (_, number) => `é🚧${number}`).join('')}</a>`);
  for (const bytes of [text, gzipSync(text)])
    expect((await joined(toUtf8(unpack(inOneBuffer(bytes, length), MEBIBYTE)))).toString()).toBe(text.toString());
});
