import { pathOf, visit, type XmlElement } from '../../../shared/document/element.ts';
import { parseScope } from '../../../shared/document/parse.ts';
import { inDocumentOrder, type Spot } from '../../../shared/document/positions.ts';
import type { Limits } from '../../../shared/model/limits.ts';
import { type Fault, MESSAGE_START, Unreadable } from '../../platform/bytes/unreadable.ts';
import type { Skeleton } from '../skeleton.ts';
import type { Piece } from '../splitter.ts';
import { faultInMessage } from '../well-formed.ts';
import { type JsonPiece, JsonSplitter } from './splitter.ts';
import { Spool } from './spool.ts';
import { scanJsonPiece, scanJsonSkeleton } from './well-formed.ts';

const STAND_IN = '{}';

/**
 * A JSON message is cut twice, because its members come in any order: first for the skeleton, whose head may follow the
 * last piece, and then for the pieces.
 */
export class JsonMessage {
  readonly #limits: Limits;
  readonly #spool = new Spool();
  readonly #splitter: JsonSplitter;
  /** By the start of a stand-in, the element around it. */
  readonly #parents = new Map<number, { path: string; id: string | undefined }>();

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#splitter = new JsonSplitter(limits);
  }

  get skeleton(): Skeleton {
    return this.#splitter.skeleton;
  }

  /** The place after the text read so far. */
  get end(): Spot {
    return { ...this.#splitter.end, path: '/' };
  }

  /** Reads to the end, after which the skeleton is well-formed. Throws `Unreadable` with the first fault. */
  async read(text: AsyncIterable<Buffer>): Promise<void> {
    let noticed: Fault | undefined;
    try {
      for await (const chunk of text) {
        const copy = Buffer.from(chunk);
        await this.#spool.add(copy);
        for (const _ of this.#splitter.push(copy));
      }
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      noticed = error.fault;
    }
    const rest = this.#splitter.finish();
    // What a transport says of the whole message needs no second opinion.
    if (noticed?.spot === MESSAGE_START) throw Unreadable.of(noticed);
    const { root, fault } = scanJsonSkeleton(this.skeleton, this.#limits);
    if (root) this.#noteParents(root);
    if (!noticed && !fault && !rest) return;
    // One lost quote or bracket moves every later cut, and may show only at the end.
    const faults = [await this.#faultInPieces(rest), fault].filter((one) => one !== undefined);
    const [first] = faults.filter(({ isCut }) => !isCut).sort((a, b) => inDocumentOrder(a.spot, b.spot));
    const limit = noticed && { ...noticed, spot: { ...noticed.spot, path: fault?.spot.path ?? '/' } };
    throw Unreadable.of(first ?? limit ?? (faults[0] as Fault));
  }

  /** The pieces, chunk by chunk. */
  async *pieces(): AsyncGenerator<IteratorObject<Piece>> {
    const splitter = new JsonSplitter(this.#limits);
    for await (const chunk of this.#spool.read()) yield splitter.push(chunk).map(this.#place);
  }

  #noteParents(document: XmlElement): void {
    const standIns = new Set(this.skeleton.standIns);
    visit(document, ({ end, parent, children }) => {
      const start = end - STAND_IN.length;
      if (!parent || children.length || !standIns.has(start)) return;
      this.#parents.set(start, { path: pathOf(parent), id: parent.attributes.id });
    });
  }

  readonly #place = ({ name, bytes, offset, position, ordinal, scope, standIn }: JsonPiece): Piece => {
    const parent = this.#parents.get(standIn);
    const spot = { ...position, path: `${parent?.path ?? ''}/${name}[${ordinal}]` };
    return { name, bytes, offset, spot, scope, parentId: parent?.id };
  };

  async #faultInPieces(rest: JsonPiece | undefined): Promise<Fault | undefined> {
    const faultIn = ({ bytes, scope, spot }: Piece): Fault | undefined => {
      const { fault } = scanJsonPiece(bytes.toString(), parseScope(scope) as XmlElement, this.#limits);
      return fault && faultInMessage(spot, fault);
    };
    try {
      for await (const pieces of this.pieces()) {
        const fault = pieces.map(faultIn).find(Boolean);
        if (fault) return fault;
      }
    } catch (error) {
      // The limit that stopped the first reading.
      if (!(error instanceof Unreadable)) throw error;
    }
    return rest && faultIn(this.#place(rest));
  }

  [Symbol.dispose](): void {
    this.#spool[Symbol.dispose]();
  }
}
