import { BANG, LESS, QUESTION, SLASH } from '../../shared/document/characters.ts';
import type { XmlElement } from '../../shared/document/element.ts';
import type { Position, Spot } from '../../shared/document/positions.ts';
import { scanXml } from '../../shared/document/scan.ts';
import { bareTag } from '../../shared/document/tags.ts';
import type { Limits } from '../../shared/model/limits.ts';
import { isPublication } from '../../shared/model/outer-elements.ts';
import { isPiece } from '../../shared/publications/pieces.ts';
import { expand } from '../../shared/schema/model.ts';
import { release } from '../platform/bytes/release.ts';
import { limitFault, Unreadable } from '../platform/bytes/unreadable.ts';
import { ElementEnd } from './element-end.ts';
import { INCOMPLETE, isBlank, nameEnd, otherMarkupEnd, positionAfter, tagEnd } from './markup.ts';
import type { Skeleton } from './skeleton.ts';
import { tooDeep, tooManyNodes } from './well-formed.ts';

/** One repeated child of a publication, such as a situation. */
export interface Piece {
  name: string;
  /** Valid only until the splitter is given more. */
  bytes: Buffer;
  offset: number;
  spot: Spot;
  /** The start tags around it, with nothing but their namespaces and types. */
  scope: string;
  parentId: string | undefined;
}

interface OpenElement {
  element: XmlElement;
  path: string;
  scope: string;
  childCounts: Map<string, number>;
  inPublication: boolean;
  /** The expanded name of its latest child, how many of that name came in a row, and a piece that stands for the rest. */
  run: { name: string; length: number; piece?: XmlElement };
}

/** Two stand-ins show the validator that an element is there, and that it repeats. */
export const STAND_INS = 2;
/** In a publication that we do not know, whatever repeats more often than this is cut too. */
export const LONGEST_RUN = 256;

/** Without these, a start tag with the name of the piece before it starts another such piece, and need not be parsed. */
const MAY_DIFFER = /xmlns|Group/;

function lengthenRun(parent: OpenElement, name: string): number {
  if (name !== parent.run.name) parent.run = { name, length: 0 };
  return ++parent.run.length;
}

/**
 * Cuts a stream of UTF-8 into pieces and a skeleton. It only finds where they end: whether each part is well-formed is
 * judged where it is parsed.
 */
export class Splitter {
  readonly skeleton: Skeleton = { text: '', starts: [], origins: [] };
  readonly #limits: Limits;
  #storage = Buffer.allocUnsafe(0);
  /** The bytes at hand. Those before `#mark` are done with, and those before `#index` are scanned. */
  #bytes = this.#storage;
  #mark = 0;
  #index = 0;
  #markOffset = 0;
  #markPosition: Position = { line: 1, column: 1 };
  /** Unfinished markup is scanned again only when the bytes have doubled, which keeps the work linear. */
  #rescanAt = 0;
  #open: OpenElement[] = [];
  #skeletonElements = 0;
  #piece: Omit<Piece, 'bytes'> | undefined;
  #pieceEnd = new ElementEnd(Buffer.alloc(0));

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Takes more text, or with none finishes what is at hand, and yields the pieces that are now complete. */
  *push(chunk?: Buffer): Generator<Piece> {
    if (chunk) this.#append(chunk);
    const tooLarge = (): boolean => this.#bytes.length - this.#mark > this.#limits.pieceBytes;
    if (chunk && this.#bytes.length - this.#index < this.#rescanAt && !tooLarge()) return;
    while (this.#piece ? this.#scanPiece() : this.#scanOutside()) {
      if (!this.#piece || this.#pieceEnd.depth > 0) continue;
      this.#checkSize(this.#index);
      const { name, offset, spot, scope, parentId } = this.#piece;
      const piece = { name, offset, spot, scope, parentId, bytes: this.#cut(this.#index) };
      this.#piece = undefined;
      yield piece;
    }
    this.#rescanAt = 2 * (this.#bytes.length - this.#index);
    this.#checkSize(this.#bytes.length);
    if (!chunk) this.#index = this.#bytes.length;
  }

  /** Ends the work. What was scanned but not cut goes into the skeleton, or is returned if it is the start of a piece. */
  finish(): Piece | undefined {
    if (this.#piece) return { ...this.#piece, bytes: this.#cut(this.#index) };
    this.#keep(this.#markPosition, this.#cut(this.#index).toString());
    // The skeleton is scanned next, and may be as large as these bytes.
    release(this.#storage);
    this.#storage = Buffer.allocUnsafe(0);
    this.#bytes = this.#storage;
    this.#mark = 0;
    this.#index = 0;
    return undefined;
  }

  get inPiece(): boolean {
    return this.#piece !== undefined;
  }

  /** The last tag in the text given so far. */
  get lastTag(): Spot {
    return this.#spotAt(Math.max(this.#mark, this.#bytes.lastIndexOf(LESS)));
  }

  #spotAt(index: number): Spot {
    const path = this.#piece?.spot.path ?? this.#open.at(-1)?.path ?? '/';
    return { ...positionAfter(this.#markPosition, this.#bytes.subarray(this.#mark, index)), path };
  }

  #append(chunk: Buffer): void {
    const kept = this.#bytes.subarray(this.#mark);
    const length = kept.length + chunk.length;
    const before = this.#storage;
    const grows = length > before.length;
    if (grows) this.#storage = Buffer.allocUnsafe(2 * length);
    if (grows || this.#mark > 0) kept.copy(this.#storage);
    chunk.copy(this.#storage, kept.length);
    if (grows) release(before);
    this.#bytes = this.#storage.subarray(0, length);
    this.#index -= this.#mark;
    this.#mark = 0;
  }

  #cut(end: number): Buffer {
    const bytes = this.#bytes.subarray(this.#mark, end);
    this.#markPosition = positionAfter(this.#markPosition, bytes);
    this.#markOffset += bytes.length;
    this.#mark = end;
    return bytes;
  }

  #keep(origin: Position, text: string): void {
    this.skeleton.starts.push(this.skeleton.text.length);
    this.skeleton.origins.push(origin);
    this.skeleton.text += text;
  }

  #checkSize(end: number): void {
    const size = end - this.#mark + (this.#piece ? 0 : this.skeleton.text.length);
    if (size <= this.#limits.pieceBytes) return;
    const what = this.#piece ? `This <${this.#piece.name}>` : 'The part of the message outside its situations';
    throw limitFault(what, this.#limits.pieceBytes, 'pieceBytes', this.#spotAt(this.#mark));
  }

  /** True when the piece has ended. */
  #scanPiece(): boolean {
    this.#index = this.#pieceEnd.scan(this.#bytes, this.#index);
    return this.#pieceEnd.depth === 0;
  }

  /** Steps over one piece of markup outside the pieces. False when it needs more bytes. */
  #scanOutside(): boolean {
    const bytes = this.#bytes;
    const start = bytes.indexOf(LESS, this.#index);
    this.#index = start < 0 ? bytes.length : start;
    const kind = bytes[this.#index + 1];
    if (kind === undefined) return false;
    const isOtherMarkup = kind === BANG || kind === QUESTION;
    const end = isOtherMarkup ? otherMarkupEnd(bytes, start) : tagEnd(bytes, start);
    if (end === INCOMPLETE) return false;
    if (kind === SLASH) this.#open.pop();
    else if (!isOtherMarkup) this.#enter(start, end);
    this.#index = end;
    return true;
  }

  #enter(start: number, end: number): void {
    const { nesting, pieceNodes } = this.#limits;
    if (this.#open.length >= nesting) throw new Unreadable(tooDeep(nesting), this.#spotAt(start), 'limit');
    const parent = this.#open.at(-1);
    const tag = this.#bytes.toString('utf8', start, end);
    const like = parent?.run.piece;
    const isRepeat = like && this.#pieceEnd.standsAt(this.#bytes, start + 1) && !MAY_DIFFER.test(tag);
    const element = isRepeat
      ? like
      : (scanXml(tag, { scope: parent?.element, maxNodes: pieceNodes }).root as XmlElement);
    const ordinal = (parent?.childCounts.get(element.name) ?? 0) + 1;
    parent?.childCounts.set(element.name, ordinal);
    const path = `${parent?.path ?? ''}/${element.name}`;
    const isEmpty = this.#bytes[end - 2] === SLASH;
    const run = parent ? lengthenRun(parent, isRepeat ? parent.run.name : expand(element)) : 1;
    const isCut = parent && (isRepeat || isPiece(element) || (parent.inPublication && run > LONGEST_RUN));
    if ((!isCut || run <= STAND_INS) && ++this.#skeletonElements > pieceNodes) {
      throw new Unreadable(tooManyNodes(pieceNodes), this.#spotAt(start), 'limit');
    }
    if (isCut) {
      this.#leaveOut(element, start, run);
      const { line, column } = this.#markPosition;
      const spot = { line, column, path: `${path}[${ordinal}]` };
      const parentId = parent.element.attributes.id;
      this.#piece = { name: element.name, offset: this.#markOffset, spot, scope: parent.scope, parentId };
      if (!this.#pieceEnd.standsAt(this.#bytes, start + 1)) {
        this.#pieceEnd = new ElementEnd(this.#bytes.subarray(start + 1, nameEnd(this.#bytes, start + 1)));
      }
      this.#pieceEnd.depth = isEmpty ? 0 : 1;
      if (!isRepeat) parent.run.piece = run >= STAND_INS && !MAY_DIFFER.test(tag) ? element : undefined;
      return;
    }
    if (parent) parent.run.piece = undefined;
    if (isEmpty) return;
    const scope = `${parent?.scope ?? ''}<${bareTag(element)}>`;
    this.#open.push({
      element,
      path: ordinal > 1 ? `${path}[${ordinal}]` : path,
      scope,
      childCounts: new Map(),
      inPublication: parent?.inPublication || isPublication(element),
      run: { name: '', length: 0 },
    });
  }

  #leaveOut(element: XmlElement, start: number, run: number): void {
    const origin = this.#markPosition;
    const before = start > this.#mark ? this.#cut(start) : undefined;
    // The comment keeps the texts on both sides of a piece from joining into a reference or a "]]>".
    if (before && !isBlank(before)) this.#keep(origin, run > STAND_INS ? `${before}<!---->` : before.toString());
    if (run <= STAND_INS) this.#keep(this.#markPosition, `<${bareTag(element)}/>`);
  }
}
