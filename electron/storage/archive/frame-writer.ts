import { closeSync, mkdirSync, openSync, rmSync, writeFile, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { release, releaseDeadBuffers } from '../../platform/bytes/release.ts';
import { syncAndClose } from './disk.ts';
import { FRAME_BYTES, packFrame, SMALL_BYTES } from './frames.ts';
import type { Body } from './receipt.ts';
import type { SpoolOptions } from './spool.ts';

const MAX_PENDING_FRAMES = 2;
/** As Base64, this much fits into the disk block that a receipt takes anyway. */
const INLINE_BYTES = 2304;

const write = promisify(writeFile);

/** Gathers bytes into frames, and packs and writes them in order while more come. */
export class FrameWriter {
  readonly #path: string;
  readonly #pending: { buffer: Buffer; packed: Promise<Buffer> }[] = [];
  #buffer: Buffer = Buffer.allocUnsafe(SMALL_BYTES);
  #file: number | undefined;
  #filled = 0;
  /** The packed length of each frame in the file. */
  readonly #lengths: number[] = [];
  #isEnded = false;
  #wake: (() => void) | undefined;
  readonly #onLarge: SpoolOptions['onLarge'];

  constructor(path: string, onLarge: SpoolOptions['onLarge']) {
    this.#onLarge = onLarge;
    this.#path = path;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length; ) {
      if (this.#filled === this.#buffer.length) await this.#nextBuffer();
      const part = rest.subarray(0, this.#buffer.length - this.#filled);
      this.#buffer.set(part, this.#filled);
      this.#filled += part.length;
      rest = rest.subarray(part.length);
    }
  }

  /** When this resolves the file is on the disk itself, or the body is so small that it needs none. */
  async end(): Promise<Pick<Body, 'storedSize' | 'packed'>> {
    this.#pack();
    const only = this.#file === undefined && this.#pending.length === 1 && (await this.#pending[0]?.packed);
    if (only && only.length <= INLINE_BYTES) return { storedSize: 0, packed: only.toString('base64') };
    while (this.#pending.length) release(await this.#writeOldest());
    this.#markEnd();
    const file = this.#file as number;
    this.#file = undefined;
    await syncAndClose(file);
    return { storedSize: this.#lengths.reduce((sum, length) => sum + length) };
  }

  discard(): void {
    this.#markEnd();
    if (this.#file !== undefined) closeSync(this.#file);
    rmSync(this.#path, { force: true });
  }

  #markEnd(): void {
    this.#isEnded = true;
    this.#wake?.();
  }

  /** The packed frames, each once it is in the file, and valid until the next is asked for. */
  async *#follow(): AsyncGenerator<Buffer> {
    await using file = await open(this.#path);
    for (let index = 0, position = 0; index < this.#lengths.length || !this.#isEnded; ) {
      const length = this.#lengths[index];
      if (length === undefined) {
        await new Promise<void>((wake) => {
          this.#wake = wake;
        });
        continue;
      }
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafeSlow(length), 0, length, position);
      yield buffer.subarray(0, bytesRead);
      release(buffer);
      index++;
      position += length;
    }
  }

  async #nextBuffer(): Promise<void> {
    if (this.#filled < FRAME_BYTES) {
      this.#buffer = Buffer.concat([this.#buffer], FRAME_BYTES);
      return;
    }
    this.#pack();
    // A buffer is used again, since fresh memory costs more in page faults than filling it does.
    // The first frame is written at once, so that checking can begin.
    const isFirst = this.#lengths.length === 0;
    const isDue = isFirst || this.#pending.length > MAX_PENDING_FRAMES;
    this.#buffer = isDue ? await this.#writeOldest() : Buffer.allocUnsafe(FRAME_BYTES);
    if (isFirst) this.#onLarge?.(this.#follow());
    else releaseDeadBuffers();
  }

  #pack(): void {
    this.#pending.push({ buffer: this.#buffer, packed: packFrame(this.#buffer.subarray(0, this.#filled)) });
    this.#filled = 0;
  }

  /** Returns the buffer that is free again. */
  async #writeOldest(): Promise<Buffer> {
    const { buffer, packed } = this.#pending.shift() as { buffer: Buffer; packed: Promise<Buffer> };
    const frame = await packed;
    if (this.#file === undefined) mkdirSync(dirname(this.#path), { recursive: true });
    this.#file ??= openSync(this.#path, 'wx', 0o600);
    await (frame.length <= SMALL_BYTES ? writeFileSync : write)(this.#file, frame);
    this.#lengths.push(frame.length);
    release(frame);
    this.#wake?.();
    return buffer;
  }
}
