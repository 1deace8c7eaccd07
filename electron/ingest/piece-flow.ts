import { hash } from 'node:crypto';
import type { Gazetteer } from '../../shared/locations/gazetteer.ts';
import type { ReadingContext } from '../../shared/model/situation.ts';
import { type ReadRecord, readSituation } from '../../shared/reading/situation.ts';
import type { XmlElement } from '../../shared/xml/element.ts';
import { parseXml } from '../../shared/xml/parse.ts';
import { rebased } from '../../shared/xml/positions.ts';
import { contentOf, type PieceResult, type RecordContent } from './piece-result.ts';
import type { Pool } from './pool.ts';
import type { BatchOutcome, MessageSetting } from './read-batch.ts';
import type { Piece } from './splitter.ts';
import { MESSAGE_START, Unreadable } from './unreadable.ts';

export interface KeptPiece {
  id: number;
  /** A `PieceResult` as JSON. */
  result: string;
}

export interface NewPiece {
  key: string;
  /** Where it lies in its block. */
  start: number;
  end: number;
  result: string;
  contents: RecordContent[];
}

/** Where situations are kept, so that one seen before is neither validated nor read again. */
export interface PieceKeeper {
  /** Part of every key: no two suppliers share a piece. */
  owner: string;
  find(key: string): KeptPiece | undefined;
  /** Returns the pieces' ids. */
  keep(block: Uint8Array, context: ReadingContext, pieces: NewPiece[]): number[];
}

export interface FlowOptions {
  setting: MessageSetting;
  pool: Pool;
  keeper: PieceKeeper | undefined;
  /** Missing where there is nothing to look a location up in. */
  gazetteer: Gazetteer | undefined;
  /** Called for each piece, in document order. */
  absorb(result: PieceResult, piece: Omit<Piece, 'bytes'>, id: number | undefined): void;
}

interface Entry {
  piece: Piece;
  key: string;
  kept: KeptPiece | undefined;
}

/** Pieces that follow each other. The bytes of the unseen among them lie in `bytes`, which the worker shares. */
interface Group {
  entries: Entry[];
  bytes: Buffer<SharedArrayBuffer> | undefined;
  ends: number[];
  outcome?: Promise<BatchOutcome>;
}

const BATCH_BYTES = 256 * 1024;
const BATCH_PIECES = 200;
const BATCHES_PER_WORKER = 4;

/** Buffers are used again, since fresh memory costs more in page faults than filling it does. */
const spareBuffers: Buffer<SharedArrayBuffer>[] = [];

function bufferFor(size: number): Buffer<SharedArrayBuffer> {
  const spare = size <= BATCH_BYTES ? spareBuffers.pop() : undefined;
  return spare ?? Buffer.from(new SharedArrayBuffer(Math.max(size, BATCH_BYTES)));
}

const emptyGroup = (): Group => ({ entries: [], bytes: undefined, ends: [] });

/** Sends unseen pieces to the workers in batches, and hands on every piece's result in document order. */
export class PieceFlow {
  readonly #options: FlowOptions;
  readonly #underWay: Group[] = [];
  #group = emptyGroup();
  #keyPrefix = '';

  constructor(options: FlowOptions) {
    this.#options = options;
  }

  /** Whether so much is under way that the caller should `settle` before it adds more. */
  get isFull(): boolean {
    const isLarge = (this.#underWay[0]?.bytes?.length ?? 0) > BATCH_BYTES;
    return this.#underWay.length > this.#options.pool.size * (isLarge ? 0.5 : BATCHES_PER_WORKER);
  }

  add(piece: Piece): void {
    const { keeper, gazetteer, setting } = this.#options;
    const first = this.#group.entries[0]?.piece;
    if (first?.scope !== piece.scope || first.name !== piece.name) {
      this.#send();
      // A kept result holds only for the same schema, namespaces and reading settings.
      this.#keyPrefix = hash('sha256', JSON.stringify([keeper?.owner, setting, piece.scope]), 'base64').slice(0, 12);
    }
    const isKeepable = keeper && piece.name === 'situation';
    const key = isKeepable ? this.#keyPrefix + hash('sha256', piece.bytes, 'base64').slice(0, 22) : '';
    const kept = isKeepable && keeper.find(key);
    if (!kept) piece.bytes = this.#copyIntoBatch(piece.bytes);
    else if (gazetteer) piece.bytes = Buffer.from(piece.bytes);
    if (this.#group.entries.push({ piece, key, kept: kept || undefined }) >= BATCH_PIECES) this.#send();
  }

  /** Waits for the oldest batch. Throws `Unreadable` if it is not well-formed. */
  async settle(): Promise<void> {
    const { entries, bytes, ends, outcome } = this.#underWay.shift() ?? emptyGroup();
    const unseen = entries.filter(({ kept }) => !kept);
    const read = await outcome;
    if (read && 'fault' in read) {
      throw new Unreadable(
        read.fault.message,
        rebased(unseen[read.piece]?.piece.spot ?? MESSAGE_START, read.fault.spot),
      );
    }
    const fresh: NewPiece[] = [];
    const results = entries.map((entry) => {
      const index = fresh.length;
      const json = entry.kept?.result ?? (read?.results[index] as string);
      const result: PieceResult = JSON.parse(json);
      const placed = this.#lookUp(entry, result);
      if (!entry.kept) {
        const contents = placed?.map(contentOf) ?? read?.contents[index] ?? [];
        fresh.push({ key: entry.key, start: ends[index - 1] ?? 0, end: ends[index] as number, result: json, contents });
      }
      return result;
    });
    const { keeper, setting, absorb } = this.#options;
    const ids = (read?.block && keeper?.keep(read.block, setting.context, fresh)) ?? [];
    if (bytes?.length === BATCH_BYTES) spareBuffers.push(bytes);
    for (const [index, { piece, kept }] of entries.entries())
      absorb(results[index] as PieceResult, piece, kept?.id ?? ids.shift());
  }

  async finish(): Promise<void> {
    this.#send();
    while (this.#underWay.length) await this.settle();
  }

  #copyIntoBatch(bytes: Buffer): Buffer {
    if (this.#group.bytes && (this.#group.ends.at(-1) ?? 0) + bytes.length > this.#group.bytes.length) this.#send();
    const group = this.#group;
    group.bytes ??= bufferFor(bytes.length);
    const start = group.ends.at(-1) ?? 0;
    group.ends.push(start + bytes.copy(group.bytes, start));
    return group.bytes.subarray(start, start + bytes.length);
  }

  #send(): void {
    const group = this.#group;
    const { entries, bytes, ends } = group;
    if (!entries[0]) return;
    const { setting, pool } = this.#options;
    const { piece, key } = entries[0];
    group.outcome =
      bytes && pool.call('readBatch', { ...setting, scope: piece.scope, bytes: bytes.buffer, ends, keep: key !== '' });
    // It is awaited in its turn, or never if an earlier batch fails.
    group.outcome?.catch(() => {});
    this.#underWay.push(group);
    this.#group = emptyGroup();
  }

  /** Workers know no location tables, so a situation that needs one is read again here, and its result mended. */
  #lookUp({ piece, key, kept }: Entry, result: PieceResult): ReadRecord[] | undefined {
    const { gazetteer, setting } = this.#options;
    const isPlaced = result.placed === result.records.length;
    if (!gazetteer || !result.refers || (isPlaced && (kept || !key))) return undefined;
    const records = readSituation(parseXml(piece.bytes.toString()) as XmlElement, setting.context, gazetteer);
    result.placed = records.filter(({ geometry }) => geometry).length;
    for (const [index, outline] of result.records.entries()) outline.unresolved = records[index]?.location.unresolved;
    return records;
  }
}
