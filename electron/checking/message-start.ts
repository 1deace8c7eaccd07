import { describeNonXml, describePreamble, preambleOf } from '../../shared/datex/not-datex.ts';
import { blanked, MAX_PREAMBLE, startsWithMarkup, xmlStartIn } from '../../shared/document/preamble.ts';
import { Unreadable } from '../platform/bytes/unreadable.ts';

const SNIFF_BYTES = 2048;
const NOTHING = Buffer.alloc(0);

/** Looks at the first text of a message: refuses what is no XML, and blanks out headers or a log line before the XML. */
export class MessageStart {
  /** The finding on what stood before the XML. */
  preamble: string | undefined;
  /** How many bytes shorter the text has become. */
  droppedBytes = 0;
  /** It is no XML feed, so nothing else is worth saying of it. */
  isForeign = false;
  /** Kept back until it is clear where the XML begins. */
  #held: Buffer | undefined = NOTHING;
  #sniffed: Buffer = NOTHING;

  /** Takes a chunk, or nothing at the end, and gives the text that can go on. Throws `Unreadable`. */
  take(chunk: Buffer | undefined): Buffer {
    if (!this.#held) return this.#sniff(chunk ?? NOTHING, 0, !chunk);
    const held = this.#held.length ? Buffer.concat([this.#held, chunk ?? NOTHING]) : (chunk ?? NOTHING);
    const isXml = startsWithMarkup(held.toString('latin1', 0, 64));
    const text = isXml ? '' : held.toString('utf8', 0, MAX_PREAMBLE);
    if (chunk && !isXml && held.length < MAX_PREAMBLE && !startsWithMarkup(text) && xmlStartIn(text) < 0) {
      this.#held = Buffer.from(held);
      return NOTHING;
    }
    this.#held = undefined;
    const preamble = preambleOf(text);
    if (!preamble) return this.#sniff(held, 0, !chunk);
    const blanks = Buffer.from(blanked(preamble));
    this.preamble = describePreamble(preamble);
    this.droppedBytes = Buffer.byteLength(preamble) - blanks.length;
    const rest = held.subarray(Buffer.byteLength(preamble));
    return this.#sniff(Buffer.concat([blanks, rest]), blanks.length, !chunk);
  }

  #sniff(text: Buffer, from: number, isEnd: boolean): Buffer {
    if (this.#sniffed.length >= SNIFF_BYTES) return text;
    this.#sniffed = Buffer.concat([this.#sniffed, text.subarray(from, from + SNIFF_BYTES - this.#sniffed.length)]);
    const foreign = (isEnd || this.#sniffed.length === SNIFF_BYTES) && describeNonXml(this.#sniffed.toString());
    if (!foreign) return text;
    this.isForeign = true;
    throw new Unreadable(foreign);
  }
}
