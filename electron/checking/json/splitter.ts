import { tryOr } from '../../../shared/base/try-or.ts';
import { elementNameOf, isPublicationType, wrapperOf } from '../../../shared/document/json/names.ts';
import type { Position } from '../../../shared/document/positions.ts';
import type { Limits } from '../../../shared/model/limits.ts';
import { holdsPieces, isPieceName } from '../../../shared/publications/pieces.ts';
import { limitFault, Unreadable } from '../../platform/bytes/unreadable.ts';
import { positionAfter } from '../markup.ts';
import type { Skeleton } from '../skeleton.ts';
import { LONGEST_RUN, STAND_INS } from '../splitter.ts';
import { jsonTooDeep, tooManyValues } from './well-formed.ts';

/** An object that was cut out. Where it belongs in the tree is known only from the whole skeleton. */
export interface JsonPiece {
  name: string;
  bytes: Buffer;
  offset: number;
  position: Position;
  ordinal: number;
  /** The text that opens it and all around it, with no other members. */
  scope: string;
  /** Where the `{}` stands in the skeleton that is left for it, or for one before it in its array. */
  standIn: number;
}

interface Open {
  isArray: boolean;
  /** The element that it is, or that its items are. */
  name: string;
  parentName: string;
  scope: string;
  objects: number;
  standIn: number;
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
/** Makes a square bracket the curly one. */
const CURLY = 0x20;
const LONGEST_NAME = 1024;
const OUTSIDE_PUBLICATIONS = ['elementReference', 'informationManagedResourceList'];
const PLAIN_COMMA = /^[ \t\r\n]*,[ \t\r\n]*$/;

/**
 * Cuts a stream of JSON in UTF-8 into pieces and a skeleton, which is JSON again. It only counts brackets: whether each
 * part is well-formed is judged where it is parsed.
 */
export class JsonSplitter {
  readonly skeleton: Skeleton & { standIns: number[] } = { text: '', starts: [], origins: [], standIns: [] };
  readonly #limits: Limits;
  readonly #open: Open[] = [];
  /** The bytes since the latest piece began or ended, and where they start. */
  #held: Buffer[] = [];
  #heldBytes = 0;
  #offset = 0;
  #position: Position = { line: 1, column: 1 };
  #inString = false;
  #isEscaped = false;
  /** The latest string outside the pieces, as written, one character a byte. */
  #name = '';
  #piece: Omit<JsonPiece, 'bytes'> | undefined;
  #depth = 0;
  #containers = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Yields the pieces that are now complete. The chunk must not change afterwards. */
  *push(chunk: Buffer): Generator<JsonPiece> {
    let mark = 0;
    for (let index = this.#nextBracket(chunk, 0); index < chunk.length; index = this.#nextBracket(chunk, index + 1)) {
      const byte = chunk[index] as number;
      if (this.#piece) {
        this.#hold(chunk.subarray(mark, index + 1));
        mark = index + 1;
        const piece = { ...this.#piece, bytes: this.#cut() };
        this.#piece = undefined;
        yield piece;
      } else if ((byte | CURLY) === CLOSE_OBJECT) this.#open.pop();
      else {
        this.#hold(chunk.subarray(mark, index));
        mark = index;
        this.#enter(byte !== OPEN_OBJECT);
      }
    }
    this.#hold(chunk.subarray(mark));
  }

  /** Ends the work. What is left goes into the skeleton, or is returned if it is the start of a piece. */
  finish(): JsonPiece | undefined {
    if (this.#piece) return { ...this.#piece, bytes: this.#cut() };
    this.#keep(this.#position, this.#cut().toString());
    return undefined;
  }

  /** The position after all that was given. */
  get end(): Position {
    return this.#held.reduce(positionAfter, this.#position);
  }

  /** The next bracket outside strings; in a piece, the one that ends it. */
  #nextBracket(chunk: Buffer, from: number): number {
    const { length } = chunk;
    for (let index = from; index < length; index++) {
      if (this.#inString) {
        index = this.#stringEnd(chunk, index);
        continue;
      }
      const byte = chunk[index] as number;
      if (byte === QUOTE) {
        this.#inString = true;
        this.#name = '';
      } else if ((byte | CURLY) === OPEN_OBJECT) {
        if (!this.#piece) return index;
        this.#depth++;
      } else if ((byte | CURLY) === CLOSE_OBJECT && (!this.#piece || --this.#depth === 0)) return index;
    }
    return length;
  }

  #stringEnd(chunk: Buffer, from: number): number {
    const { length } = chunk;
    let index = this.#isEscaped ? from + 1 : from;
    while (index < length && chunk[index] !== QUOTE) index += chunk[index] === BACKSLASH ? 2 : 1;
    this.#isEscaped = index > length;
    this.#inString = index >= length;
    if (!this.#piece && this.#name.length < LONGEST_NAME) {
      this.#name += chunk.toString('latin1', from, Math.min(index, from + LONGEST_NAME));
    }
    return index;
  }

  #hold(bytes: Buffer): void {
    const last = this.#held.at(-1);
    // Stretches of one chunk are joined, or millions of brackets would each leave an object here.
    if (last?.buffer === bytes.buffer && last.byteOffset + last.length === bytes.byteOffset) {
      this.#held[this.#held.length - 1] = Buffer.from(last.buffer, last.byteOffset, last.length + bytes.length);
    } else this.#held.push(bytes);
    this.#heldBytes += bytes.length;
    const { pieceBytes } = this.#limits;
    if (this.#heldBytes + (this.#piece ? 0 : this.skeleton.text.length) <= pieceBytes) return;
    const what = this.#piece ? `This "${this.#piece.name}"` : 'The part of the message outside its situations';
    throw limitFault(what, pieceBytes, 'pieceBytes', { ...this.#position, path: '' });
  }

  #cut(): Buffer {
    const bytes = this.#held.length === 1 ? (this.#held[0] as Buffer) : Buffer.concat(this.#held);
    this.#position = positionAfter(this.#position, bytes);
    this.#offset += bytes.length;
    this.#held = [];
    this.#heldBytes = 0;
    return bytes;
  }

  #keep(origin: Position, text: string): void {
    this.skeleton.starts.push(this.skeleton.text.length);
    this.skeleton.origins.push(origin);
    this.skeleton.text += text;
  }

  #opened(isArray: boolean, outer: Open | undefined): Open {
    const bracket = isArray ? '[' : '{';
    const fresh = { isArray, objects: 0, standIn: -1 };
    // A dialect may have a publication's members at the very top.
    if (!outer) return { ...fresh, name: 'payload', parentName: '', scope: bracket };
    if (outer.isArray) return { ...outer, ...fresh, scope: outer.scope + bracket };
    const written = Buffer.from(this.#name, 'latin1').toString();
    const member: string = tryOr(() => JSON.parse(`"${written}"`), '');
    const scope = `${outer.scope}${JSON.stringify(member)}:${bracket}`;
    const wrapper = isArray ? undefined : wrapperOf(member, outer.name);
    const name = wrapper ? outer.name : elementNameOf(member);
    const isPayload = name === 'D2Payload' || isPublicationType(wrapper?.type ?? '');
    return { ...fresh, scope, name: isPayload ? 'payload' : name, parentName: wrapper ? '' : outer.name };
  }

  #enter(isArray: boolean): void {
    const { nesting, pieceNodes } = this.#limits;
    if (this.#open.length >= nesting) throw new Unreadable(jsonTooDeep(nesting), { ...this.end, path: '' }, 'limit');
    const outer = this.#open.at(-1);
    const open = this.#opened(isArray, outer);
    const run = outer?.isArray ? outer : open;
    const ordinal = isArray ? 0 : ++run.objects;
    const isLong = ordinal > LONGEST_RUN && !holdsPieces(open.name) && !OUTSIDE_PUBLICATIONS.includes(open.name);
    if (isArray || !(isLong || isPieceName(open.parentName, open.name))) {
      if (++this.#containers > pieceNodes)
        throw new Unreadable(tooManyValues(pieceNodes), { ...this.end, path: '' }, 'limit');
      this.#open.push(open);
      return;
    }
    const origin = this.#position;
    const before = this.#cut().toString();
    if (run.standIn < 0 || ordinal <= STAND_INS || !PLAIN_COMMA.test(before)) {
      this.#keep(origin, before);
      run.standIn = this.skeleton.text.length;
      this.skeleton.standIns.push(run.standIn);
      this.#keep(this.#position, '{}');
    }
    const { name, scope } = open;
    this.#piece = { name, scope, ordinal, standIn: run.standIn, offset: this.#offset, position: this.#position };
    this.#depth = 1;
  }
}
