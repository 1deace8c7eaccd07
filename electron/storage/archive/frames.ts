import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { constants, zstdCompress, zstdCompressSync, zstdDecompress, zstdDecompressSync } from 'node:zlib';
import { release } from '../../platform/bytes/release.ts';

/**
 * An archived body is an ordinary `.zst` file of independent frames, each of this many bytes of the message. Before
 * each stands a skippable frame with its packed length, so a reader can jump to any part.
 */
export const FRAME_BYTES = 4 * 1024 * 1024;

/** Up to this size, work is done sooner than it could be handed to the thread pool. */
export const SMALL_BYTES = 64 * 1024;

const SKIPPABLE = 0x184d2a50;
const HEADER_BYTES = 12;
const THOROUGH = { [constants.ZSTD_c_compressionLevel]: 6 };
/** For the full frames of a large message: five times as fast, and still smaller than gzip on the benchmark's feeds. */
const QUICK = {
  [constants.ZSTD_c_compressionLevel]: 3,
  [constants.ZSTD_c_minMatch]: 7,
  [constants.ZSTD_c_hashLog]: 15,
  [constants.ZSTD_c_chainLog]: 8,
};

export async function packFrame(bytes: Buffer): Promise<Buffer> {
  const params = { ...(bytes.length < FRAME_BYTES ? THOROUGH : QUICK), [constants.ZSTD_c_checksumFlag]: 1 };
  const chunkSize = Math.max(4096, bytes.length >> 2);
  const compress = bytes.length <= SMALL_BYTES ? zstdCompressSync : promisify(zstdCompress);
  const packed = await compress(bytes, { params, chunkSize, pledgedSrcSize: bytes.length });
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(SKIPPABLE, 0);
  header.writeUInt32LE(4, 4);
  header.writeUInt32LE(packed.length, 8);
  const frame = Buffer.concat([header, packed]);
  if (bytes.length === FRAME_BYTES) release(packed);
  return frame;
}

export const unpackFrame = (frame: Uint8Array): Promise<Buffer> =>
  promisify(zstdDecompress)(frame.subarray(HEADER_BYTES), { chunkSize: FRAME_BYTES + 64 });

/** The next frame is unpacked while the caller works on one. */
async function* framesFrom(path: string, size: number, offset: number): AsyncGenerator<Buffer> {
  const file = await open(path);
  let position = 0;

  async function read(length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
    if (bytesRead < length) throw new Error('it ends too soon');
    position += length;
    return buffer;
  }

  async function packedLength(): Promise<number> {
    const header = await read(HEADER_BYTES);
    const length = header.readUInt32LE(8);
    if (header.readUInt32LE(0) !== SKIPPABLE || length > 2 * FRAME_BYTES) throw new Error('a frame header is wrong');
    return length;
  }

  function nextFrame(): Promise<Buffer> {
    const chunkSize = Math.min(size, FRAME_BYTES) + 64;
    const frame = packedLength().then(async (length) => promisify(zstdDecompress)(await read(length), { chunkSize }));
    // It is awaited in its turn, or never if the caller stops early.
    frame.catch(() => {});
    return frame;
  }

  try {
    let start = 0;
    for (; start + FRAME_BYTES <= offset; start += FRAME_BYTES) {
      const length = await packedLength();
      position += length;
    }
    for (let next = start < size ? nextFrame() : undefined; next; start += FRAME_BYTES) {
      const frame: Buffer = await next;
      next = start + FRAME_BYTES < size ? nextFrame() : undefined;
      yield frame.subarray(Math.max(0, offset - start));
    }
  } finally {
    await file.close();
  }
}

export async function hashAfterFirstFrame(path: string): Promise<string> {
  await using file = await open(path);
  const { buffer: header } = await file.read(Buffer.alloc(HEADER_BYTES));
  const hash = createHash('sha256');
  for await (const chunk of file.createReadStream({ start: HEADER_BYTES + header.readUInt32LE(8) })) hash.update(chunk);
  return hash.digest('hex');
}

/** The bytes of a body of `size` bytes from `offset` on, given its file or what that would hold. */
export async function* readFrames(source: string | Buffer, size: number, offset: number): AsyncGenerator<Buffer> {
  try {
    if (typeof source === 'string' && size > SMALL_BYTES) return yield* framesFrom(source, size, offset);
    const frame = typeof source === 'string' ? readFileSync(source) : source;
    const bytes = zstdDecompressSync(frame.subarray(HEADER_BYTES));
    if (bytes.length !== size) throw new Error('it ends too soon');
    yield bytes.subarray(offset);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) throw error;
    const name = typeof source === 'string' ? `file ${source}` : 'message';
    throw new Error(`The archived ${name} is damaged: ${(error as Error).message}`);
  }
}
