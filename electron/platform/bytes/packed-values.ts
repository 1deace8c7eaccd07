export type PlainValue = number | string | null;

/** A first byte below this is the number itself. */
const SMALL = 240;
const NULL = 240;
const WORD = 241;
const DOUBLE = 242;
/** A flow is a count of one minute, given by the hour, and a time is often a whole minute. */
const SIXTIES = 243;
/** Stands before a value that something else belongs to. */
const MARK = 244;
/** Plus the number of decimal places. */
const DECIMAL = 245;
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
/** Twice this is still exact. */
const LARGEST_DIGITS = 2 ** 51;

/** Writes numbers, words and nulls without loss, most in one or two bytes. */
export class ValueWriter {
  #buffer = Buffer.allocUnsafe(1024);
  length = 0;

  /** Valid until the next write. */
  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.length);
  }

  base64(): string {
    return this.#buffer.toString('base64', 0, this.length);
  }

  #reserve(size: number): void {
    if (this.length + size > this.#buffer.length) this.#buffer = Buffer.concat([this.bytes], 2 * (this.length + size));
  }

  #tagged(tag: number, count: number): void {
    const buffer = this.#buffer;
    buffer[this.length++] = tag;
    let rest = count;
    for (; rest >= 128; rest = Math.floor(rest / 128)) buffer[this.length++] = 128 + (rest % 128);
    buffer[this.length++] = rest;
  }

  #number(value: number): void {
    if (value > 0 && value < LARGEST_DIGITS && value % 60 === 0) {
      this.#tagged(SIXTIES, value / 60);
      return;
    }
    for (let places = 0; places < SCALES.length; places++) {
      const scale = SCALES[places] as number;
      const digits = Math.round(value * scale);
      if (digits / scale !== value || Math.abs(digits) >= LARGEST_DIGITS) continue;
      this.#tagged(DECIMAL + places, digits < 0 ? -2 * digits - 1 : 2 * digits);
      return;
    }
    this.#buffer[this.length] = DOUBLE;
    this.length = this.#buffer.writeDoubleLE(value, this.length + 1);
  }

  write(value: PlainValue): void {
    this.#reserve(10);
    if (value === null) this.#buffer[this.length++] = NULL;
    else if (typeof value === 'string') {
      const word = Buffer.from(value);
      this.#tagged(WORD, word.length);
      this.append(word, 0, word.length);
    } else if ((value & 255) === value && value < SMALL) this.#buffer[this.length++] = value;
    else this.#number(value);
  }

  mark(): void {
    this.#reserve(1);
    this.#buffer[this.length++] = MARK;
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.#reserve(end - start);
    const buffer = this.#buffer;
    for (let at = start; at < end; at++) buffer[this.length++] = source[at] as number;
  }
}

export class ValueReader {
  readonly #bytes: Buffer;
  at: number;

  constructor(bytes: Buffer, at = 0) {
    this.#bytes = bytes;
    this.at = at;
  }

  #count(): number {
    let count = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.#bytes[this.at++] ?? 0;
      count += (byte & 127) * scale;
      if (byte < 128) return count;
    }
  }

  number(): number {
    const tag = this.#bytes[this.at++] as number;
    if (tag < SMALL) return tag;
    if (tag === SIXTIES) return 60 * this.#count();
    if (tag === DOUBLE) {
      this.at += 8;
      return this.#bytes.readDoubleLE(this.at - 8);
    }
    const count = this.#count();
    return (count % 2 ? -(count + 1) / 2 : count / 2) / (SCALES[tag - DECIMAL] as number);
  }

  read(): PlainValue {
    const tag = this.#bytes[this.at];
    if (tag !== NULL && tag !== WORD) return this.number();
    this.at++;
    if (tag === NULL) return null;
    const length = this.#count();
    this.at += length;
    return this.#bytes.toString('utf8', this.at - length, this.at);
  }

  /** Steps over a mark, if one is next. */
  takeMark(): boolean {
    const isMarked = this.#bytes[this.at] === MARK;
    if (isMarked) this.at++;
    return isMarked;
  }
}
