import { createReadStream } from 'node:fs';
import { TemporaryFiles } from '../../platform/files/temporary-files.ts';

const MEMORY_BYTES = 64 * 1024 * 1024;

/** Keeps a stream to read it again: in memory, and in temporary files once that is full. */
export class Spool {
  readonly #files = new TemporaryFiles();
  readonly #paths: string[] = [];
  readonly #memoryBytes: number;
  #chunks: Buffer[] = [];
  #held = 0;

  constructor(memoryBytes: number = MEMORY_BYTES) {
    this.#memoryBytes = memoryBytes;
  }

  /** The chunk must not change afterwards. */
  async add(chunk: Buffer): Promise<void> {
    this.#chunks.push(chunk);
    this.#held += chunk.length;
    if (this.#held <= this.#memoryBytes) return;
    this.#paths.push((await this.#files.keep(this.#chunks, 'part.json')).path);
    this.#chunks = [];
    this.#held = 0;
  }

  async *read(): AsyncGenerator<Buffer> {
    for (const path of this.#paths) yield* createReadStream(path, { highWaterMark: 1024 * 1024 });
    yield* this.#chunks;
  }

  [Symbol.dispose](): void {
    this.#files[Symbol.dispose]();
  }
}
