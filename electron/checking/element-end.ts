import { BANG, LESS, QUESTION, SLASH } from '../../shared/document/characters.ts';
import { INCOMPLETE, nameEnd, otherMarkupEnd, tagEnd } from './markup.ts';

/** Where the next `<!` or `<?` is, or the length. Both signs are rare, so they are searched for, and not the `<`. */
function nextMarked(bytes: Buffer, sign: number, from: number): number {
  let index = bytes.indexOf(sign, from + 1);
  while (index > 0 && bytes[index - 1] !== LESS) index = bytes.indexOf(sign, index + 1);
  return index < 0 ? bytes.length : index - 1;
}

/**
 * Finds where elements of one name end, by counting the tags of that name alone. It runs over nearly every byte of a
 * large message, and so steps over most of them (Horspool's search).
 */
export class ElementEnd {
  readonly name: Buffer;
  /** How many elements of the name are open. */
  depth = 0;
  readonly #steps: Uint32Array = new Uint32Array(256);
  #bytes: Buffer | undefined;
  #comment = -1;
  #instruction = -1;

  constructor(name: Buffer) {
    this.name = Buffer.from(name);
    this.#steps.fill(Math.max(1, name.length));
    for (let index = 0; index < name.length - 1; index++) this.#steps[name[index] as number] = name.length - 1 - index;
  }

  /** Whether the name stands whole at `index`. */
  standsAt(bytes: Buffer, index: number): boolean {
    const { name } = this;
    for (let offset = name.length - 1; offset >= 0; offset--) if (bytes[index + offset] !== name[offset]) return false;
    return nameEnd(bytes, index + name.length) === index + name.length;
  }

  /** The `<` of the next tag of the name between two indices, or -1. */
  #nextTag(bytes: Buffer, from: number, to: number): number {
    const steps = this.#steps;
    const { length } = this.name;
    const lastByte = this.name[length - 1];
    for (let last = from + length; last < to - 1; ) {
      const byte = bytes[last] as number;
      const before = last - length;
      if (byte === lastByte && (bytes[last + 1] as number) < 0x3f && this.standsAt(bytes, before + 1)) {
        if (bytes[before] === LESS) return before;
        if (bytes[before] === SLASH && bytes[before - 1] === LESS && before > from) return before - 1;
      }
      last += steps[byte] as number;
    }
    return -1;
  }

  /** Comments, CDATA sections and processing instructions may hold what looks like a tag. */
  #nextOtherMarkup(bytes: Buffer, from: number): number {
    const isNew = bytes !== this.#bytes;
    this.#bytes = bytes;
    if (isNew || this.#comment < from) this.#comment = nextMarked(bytes, BANG, from);
    if (isNew || this.#instruction < from) this.#instruction = nextMarked(bytes, QUESTION, from);
    return Math.min(this.#comment, this.#instruction);
  }

  /** The index after the end, or with `depth` still above 0, the index to go on from when there are more bytes. */
  scan(bytes: Buffer, from: number): number {
    let index = from;
    while (this.depth > 0) {
      const other = this.#nextOtherMarkup(bytes, index);
      const tag = this.#nextTag(bytes, index, other);
      if (tag < 0 && other === bytes.length) return Math.max(index, bytes.length - this.name.length - 2);
      const end = tag < 0 ? otherMarkupEnd(bytes, other) : tagEnd(bytes, tag);
      if (end === INCOMPLETE) return tag < 0 ? other : tag;
      if (tag >= 0 && bytes[tag + 1] === SLASH) this.depth--;
      else if (tag >= 0 && bytes[end - 2] !== SLASH) this.depth++;
      index = end;
    }
    return index;
  }
}
