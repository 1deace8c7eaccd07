import { hash, randomUUID } from 'node:crypto';
import { deserialize } from 'node:v8';
import type { XmlElement } from '../../shared/document/element.ts';
import { parsePiece } from '../../shared/document/parse.ts';
import type { KnownLocations } from '../../shared/locations/known-locations.ts';
import type { VersionedRecord } from '../../shared/model/situation.ts';
import { partOfItem, readRecords } from '../../shared/publications/registry.ts';
import { packBlock } from '../platform/bytes/block.ts';
import { release } from '../platform/bytes/release.ts';
import { MESSAGE_START, Unreadable } from '../platform/bytes/unreadable.ts';
import type { ItemContent } from './item-content.ts';
import type { CachedPieces, NewPiece, PieceCache } from './piece-cache.ts';
import { contentOf, type PieceResult } from './piece-result.ts';
import type { Piece } from './splitter.ts';
import { faultInMessage } from './well-formed.ts';
import type { PieceChecker } from './worker/piece-checker.ts';
import { BATCH_BYTES, type BatchOutcome, type MessageSetup, type ReadBatch } from './worker/read-batch.ts';

export interface DispatchOptions {
  setup: MessageSetup;
  readBatch: PieceChecker['readBatch'];
  cache: PieceCache | undefined;
  /** Missing where there is nothing to look a location up in. */
  knownLocations: KnownLocations | undefined;
  /** Called for each piece, in document order. Its bytes are valid only during the call. `items` if it was read now. */
  onResult(result: PieceResult, piece: Piece, kept: KeptPiece | undefined, items: ItemContent[] | undefined): void;
}

export interface KeptPiece {
  id: number;
  isNew: boolean;
}

/** Pieces of one name and scope that follow each other, copied into memory that the workers share. */
interface Group {
  pieces: Piece[];
  buffer: Buffer<SharedArrayBuffer>;
  used: number;
}

interface SentGroup extends Group {
  /** By piece, and empty where the pieces are not kept. */
  keys: string[];
  cached: CachedPieces;
  outcome: Promise<Uint8Array> | undefined;
  isRead: boolean;
}

const BATCH_PIECES = 2000;
/** Each commit writes most of the index of keys again. */
const COLLECTED_TOGETHER = 8;
/** The rows of a table are read again from the archive, so they are kept without their XML. */
const NO_XML = packBlock(Buffer.alloc(0));
const NOTHING_CACHED: CachedPieces = { ids: [], results: '[]' };
/** Far enough ahead that cutting goes on while a worker compiles its schema. */
const MOST_BYTES_UNDER_WAY = 48 * BATCH_BYTES;

/** Buffers are used again, since fresh memory costs more in page faults than filling it does. */
const spareBuffers: Buffer<SharedArrayBuffer>[] = [];

function bufferFor(size: number): Buffer<SharedArrayBuffer> {
  const spare = size <= BATCH_BYTES ? spareBuffers.pop() : undefined;
  return spare ?? Buffer.from(new SharedArrayBuffer(Math.max(size, BATCH_BYTES)));
}

const fits = ({ pieces, buffer, used }: Group, { name, scope, bytes }: Piece): boolean =>
  pieces[0]?.scope === scope &&
  pieces[0].name === name &&
  pieces.length < BATCH_PIECES &&
  used + bytes.length <= buffer.length;

function readOf({ pieces, cached }: SentGroup, outcome: Uint8Array | undefined): ReadBatch | undefined {
  const read: BatchOutcome | undefined = outcome && deserialize(outcome);
  if (!read || !('fault' in read)) return read;
  const origin = pieces.filter((_, index) => !cached.ids[index])[read.piece]?.spot ?? MESSAGE_START;
  throw Unreadable.of(faultInMessage(origin, read.fault));
}

/** Sends unseen pieces to the workers in batches, and hands on every piece's result in document order. */
export class PieceDispatcher {
  readonly #options: DispatchOptions;
  readonly #underWay: SentGroup[] = [];
  readonly #together: number;
  #bytesUnderWay = 0;
  #group: Group | undefined;

  constructor(options: DispatchOptions) {
    this.#options = options;
    this.#together = options.cache ? COLLECTED_TOGETHER : 1;
  }

  /** Whether to `collect` now: because so much is under way, or so that results need not outlive the young generation. */
  get isDue(): boolean {
    const oldest = this.#underWay;
    if (this.#bytesUnderWay > MOST_BYTES_UNDER_WAY) return true;
    return oldest.length >= this.#together && oldest.every(({ isRead }, index) => isRead || index >= this.#together);
  }

  add(piece: Piece): void {
    if (this.#group && !fits(this.#group, piece)) this.#send();
    this.#group ??= { pieces: [], buffer: bufferFor(piece.bytes.length), used: 0 };
    const group = this.#group;
    const copy = group.buffer.subarray(group.used, group.used + piece.bytes.length);
    // Filling copies whole words; `copy` and `set` take shared memory byte by byte unless it is aligned.
    piece.bytes = copy.fill(piece.bytes);
    group.used += copy.length;
    group.pieces.push(piece);
  }

  /** Waits for the oldest batches. Throws `Unreadable` if one is not well-formed. */
  async collect(): Promise<void> {
    const groups = this.#underWay.splice(0, this.#together);
    const outcomes = await Promise.all(groups.map(({ outcome }) => outcome));
    const handOnAll = (): void => {
      for (const [index, group] of groups.entries()) {
        const outcome = outcomes[index];
        this.#handOn(group, readOf(group, outcome));
        if (outcome) release(outcome);
      }
    };
    if (this.#options.cache) this.#options.cache.inOneTransaction(handOnAll);
    else handOnAll();
  }

  async finish(): Promise<void> {
    this.#send();
    while (this.#underWay.length) await this.collect();
  }

  #handOn({ pieces, buffer, keys, cached }: SentGroup, read: ReadBatch | undefined): void {
    const { cache, setup, onResult } = this.#options;
    this.#bytesUnderWay -= buffer.length;
    const fresh: NewPiece[] = [];
    const cachedResults: (PieceResult | null)[] = JSON.parse(cached.results);
    const results = pieces.map((piece, index) => {
      const key = keys[index] ?? '';
      const known = cachedResults[index];
      const json = read?.results[fresh.length] as string;
      const result: PieceResult = known ?? JSON.parse(json);
      const placed = this.#placeWithTables(piece, result, Boolean(key) && !known);
      if (known) return result;
      const contents = placed?.map(contentOf) ?? read?.contents[fresh.length] ?? [];
      const items = read?.itemContents[fresh.length] ?? [];
      // Samples count at each delivery, and may take their time from its head, so such a piece is never found again.
      const own = result.items?.some(([, side]) => side === 'samples') ? `${key} ${randomUUID()}` : key;
      fresh.push({ key: own, length: read?.block ? piece.bytes.length : 0, result: json, contents, items });
      return result;
    });
    const context = { ...setup.context, scope: pieces[0]?.scope };
    const ids = (read && keys.length > 0 && cache?.keep(read.block ?? NO_XML, context, fresh)) || [];
    let next = 0;
    for (const [index, piece] of pieces.entries()) {
      const known = cached.ids[index];
      const items = known ? undefined : fresh[next]?.items;
      const id = known ?? ids[next++];
      const own = id === undefined ? undefined : { id, isNew: !known };
      onResult(results[index] as PieceResult, piece, own, items);
    }
    if (buffer.length === BATCH_BYTES) spareBuffers.push(buffer);
  }

  /** A kept result holds only for the same schema, namespaces and reading settings. */
  #keysOf(pieces: Piece[], { owner }: PieceCache): string[] {
    const terms = JSON.stringify([owner, { ...this.#options.setup, defaults: undefined }, pieces[0]?.scope]);
    const prefix = hash('sha256', terms, 'base64').slice(0, 12);
    return pieces.map(({ bytes }) => prefix + hash('sha256', bytes, 'base64').slice(0, 22));
  }

  #send(): void {
    if (!this.#group) return;
    const { setup, readBatch, cache } = this.#options;
    const { pieces, buffer } = this.#group;
    const part = partOfItem(pieces[0]?.name ?? '');
    const keep = Boolean(cache && part?.versioning);
    const keys = cache && (keep || part?.fills?.with === 'descriptions') ? this.#keysOf(pieces, cache) : [];
    const cached = cache && keys.length ? cache.find(keys) : NOTHING_CACHED;
    const unseen = pieces.filter((_, index) => !cached.ids[index]);
    const starts = unseen.map(({ bytes }) => bytes.byteOffset);
    const lengths = unseen.map(({ bytes }) => bytes.length);
    const withItems = Boolean(cache && part?.fills);
    const batch = { ...setup, memory: buffer.buffer, starts, lengths, keep, withItems };
    const whole = unseen[0] && { ...batch, scope: unseen[0].scope };
    const outcome = whole && readBatch(whole);
    const group = { ...this.#group, keys, cached, outcome, isRead: !outcome };
    const markRead = (): void => {
      group.isRead = true;
    };
    // A failure is thrown in its turn, or never if an earlier batch fails.
    outcome?.then(markRead, markRead);
    this.#underWay.push(group);
    this.#bytesUnderWay += buffer.length;
    this.#group = undefined;
  }

  /** Workers know no location tables, so a situation that needs one is read again here, and its result mended. */
  #placeWithTables(piece: Piece, result: PieceResult, willBeKept: boolean): VersionedRecord[] | undefined {
    const { knownLocations, setup } = this.#options;
    if (!knownLocations || !result.refers || (result.placed === result.records.length && !willBeKept)) return undefined;
    const records = readRecords(parsePiece(piece.bytes.toString(), piece.name) as XmlElement, {
      context: setup.context,
      knownLocations,
    });
    result.placed = records.filter(({ geometry }) => geometry).length;
    for (const [index, outline] of result.records.entries()) outline.unresolved = records[index]?.location.unresolved;
    return records;
  }
}
