export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Looks ahead in a stream of bytes, whatever its chunk boundaries. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #held: Buffer = Buffer.alloc(0);

  constructor(bytes: Bytes) {
    this.#chunks = Symbol.asyncIterator in bytes ? bytes[Symbol.asyncIterator]() : bytes[Symbol.iterator]();
  }

  /** At least `length` bytes, unless the input ends first. They stay until they are taken. */
  async peek(length: number): Promise<Buffer> {
    while (this.#held.length < length) {
      // The source may use its chunk again once it is asked for the next.
      if (this.#held.length) this.#held = Buffer.from(this.#held);
      const { done, value } = await this.#chunks.next();
      if (done) break;
      const chunk = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      this.#held = this.#held.length ? Buffer.concat([this.#held, chunk]) : chunk;
    }
    return this.#held;
  }

  take(length: number): Buffer {
    const taken = this.#held.subarray(0, length);
    this.#held = this.#held.subarray(length);
    return taken;
  }

  /** Everything not yet taken. */
  async *rest(): AsyncGenerator<Buffer> {
    for (let held = await this.peek(1); held.length; held = await this.peek(1)) yield this.take(held.length);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
