import { writeFile, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { FRAME_BYTES, packFrame, SMALL_BYTES } from './frames.ts';

const FRAMES_UNDER_WAY = 2;

/** Gathers bytes into frames, and packs and writes them in order while more come. */
export class FrameWriter {
  readonly #file: number;
  readonly #underWay: { buffer: Buffer; packed: Promise<Buffer> }[] = [];
  #buffer: Buffer = Buffer.allocUnsafe(SMALL_BYTES);
  #filled = 0;
  #written = 0;

  constructor(file: number) {
    this.#file = file;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length; ) {
      if (this.#filled === this.#buffer.length) await this.#makeRoom();
      const part = rest.subarray(0, this.#buffer.length - this.#filled);
      this.#buffer.set(part, this.#filled);
      this.#filled += part.length;
      rest = rest.subarray(part.length);
    }
  }

  /** Returns the length of the file. */
  async end(): Promise<number> {
    if (this.#filled) this.#pack();
    while (this.#underWay.length) await this.#writeOldest();
    return this.#written;
  }

  async #makeRoom(): Promise<void> {
    if (this.#filled < FRAME_BYTES) {
      this.#buffer = Buffer.concat([this.#buffer], FRAME_BYTES);
      return;
    }
    this.#pack();
    // A buffer is used again, since fresh memory costs more in page faults than filling it does.
    this.#buffer =
      this.#underWay.length > FRAMES_UNDER_WAY ? await this.#writeOldest() : Buffer.allocUnsafe(FRAME_BYTES);
  }

  #pack(): void {
    this.#underWay.push({ buffer: this.#buffer, packed: packFrame(this.#buffer.subarray(0, this.#filled)) });
    this.#filled = 0;
  }

  /** Returns the buffer that is free again. */
  async #writeOldest(): Promise<Buffer> {
    const { buffer, packed } = this.#underWay.shift() as { buffer: Buffer; packed: Promise<Buffer> };
    const frame = await packed;
    await (frame.length <= SMALL_BYTES ? writeFileSync : promisify(writeFile))(this.#file, frame);
    this.#written += frame.length;
    return buffer;
  }
}
