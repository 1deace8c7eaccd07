import { release } from '../platform/bytes/release.ts';

export const tooLargeForLibxml = (limit: 'pieceBytes' | 'pieceNodes'): string =>
  `It needs libxml2, which holds all of a message, and this one is too large. Raise limits.${limit} in the settings.`;

/** A copy of a message's text, kept for as long as it may have to be validated whole. */
export class WholeText {
  #chunks: Buffer[] | undefined = [];
  #bytesLeft: number;

  constructor(maxBytes: number) {
    this.#bytesLeft = maxBytes;
  }

  add(chunk: Buffer): void {
    this.#bytesLeft -= chunk.length;
    if (this.#bytesLeft < 0) this.drop();
    this.#chunks?.push(Buffer.from(chunk));
  }

  drop(): void {
    this.#chunks?.forEach(release);
    this.#chunks = undefined;
  }

  /** Undefined where it was too long. */
  take(): Buffer | undefined {
    const text = this.#chunks && Buffer.concat(this.#chunks);
    this.drop();
    return text;
  }
}
