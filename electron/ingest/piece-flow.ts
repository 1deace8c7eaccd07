import { hash } from 'node:crypto';
import type { Gazetteer } from '../../shared/locations/gazetteer.ts';
import type { ReadingContext } from '../../shared/model/situation.ts';
import { outlineOf } from '../../shared/reading/outline.ts';
import { type ReadRecord, readSituation } from '../../shared/reading/situation.ts';
import type { XmlElement } from '../../shared/xml/element.ts';
import { parseXml } from '../../shared/xml/parse.ts';
import { rebased } from '../../shared/xml/positions.ts';
import { contentOf, type PieceResult, type RecordContent } from './piece-result.ts';
import type { Pool } from './pool.ts';
import type { BatchOutcome, MessageSetting, ReadBatch } from './read-batch.ts';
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

interface Entry extends Omit<Piece, 'bytes'> {
  key: string;
  kept: KeptPiece | undefined;
  /** A copy, where they may be needed again. */
  bytes: Buffer | undefined;
}

const BATCH_BYTES = 256 * 1024;
const BATCH_PIECES = 500;
const BATCHES_PER_WORKER = 3;

/** Sends unseen pieces to the workers in batches, and hands on every piece's result in document order. */
export class PieceFlow {
  readonly #options: FlowOptions;
  readonly #underWay: { entries: Entry[]; outcome: Promise<BatchOutcome> | undefined }[] = [];
  #entries: Entry[] = [];
  #unseenBytes = 0;
  #keyPrefix = '';

  constructor(options: FlowOptions) {
    this.#options = options;
  }

  /** True when enough is under way that the caller should wait for `settle`. */
  add(piece: Piece): boolean {
    const { keeper, gazetteer, setting, pool } = this.#options;
    const first = this.#entries[0];
    if (first?.scope !== piece.scope || first.name !== piece.name) {
      this.#send();
      // A kept result holds only for the same schema, namespaces and reading settings.
      this.#keyPrefix = hash('sha256', JSON.stringify([keeper?.owner, setting, piece.scope]), 'base64').slice(0, 12);
    }
    const key =
      keeper && piece.name === 'situation' ? this.#keyPrefix + hash('sha256', piece.bytes, 'base64').slice(0, 22) : '';
    const kept = key ? keeper?.find(key) : undefined;
    this.#entries.push({ ...piece, key, kept, bytes: kept && !gazetteer ? undefined : Buffer.from(piece.bytes) });
    if (!kept) this.#unseenBytes += piece.bytes.length;
    if (this.#unseenBytes >= BATCH_BYTES || this.#entries.length >= BATCH_PIECES) this.#send();
    return this.#underWay.length > pool.size * BATCHES_PER_WORKER;
  }

  /** Waits for the oldest batch. Throws `Unreadable` if it is not well-formed. */
  async settle(): Promise<void> {
    const { entries = [], outcome } = this.#underWay.shift() ?? {};
    const unseen = entries.filter(({ kept }) => !kept);
    const read = await outcome;
    if (read && 'fault' in read) {
      throw new Unreadable(read.fault.message, rebased(unseen[read.piece]?.spot ?? MESSAGE_START, read.fault.spot));
    }
    const results = new Map(unseen.map((entry, index) => [entry, read?.results[index] as string]));
    const parsed = entries.map(
      (entry): PieceResult => JSON.parse(entry.kept?.result ?? (results.get(entry) as string)),
    );
    const placed = new Map(entries.map((entry, index) => [entry, this.#lookUp(entry, parsed[index] as PieceResult)]));
    if (read?.block) this.#keep(unseen, read, read.block, placed);
    for (const [index, entry] of entries.entries())
      this.#options.absorb(parsed[index] as PieceResult, entry, entry.kept?.id);
  }

  async finish(): Promise<void> {
    this.#send();
    while (this.#underWay.length) await this.settle();
  }

  #send(): void {
    const entries = this.#entries;
    if (!entries[0]) return;
    const parts = entries.flatMap(({ kept, bytes }) => (kept ? [] : [bytes as Buffer]));
    // Not from Node's shared pool, all of which would be copied to the worker.
    const bytes = Buffer.allocUnsafeSlow(this.#unseenBytes);
    const ends: number[] = [];
    for (const part of parts) ends.push((ends.at(-1) ?? 0) + part.copy(bytes, ends.at(-1)));
    const { setting, pool } = this.#options;
    const batch = { ...setting, scope: entries[0].scope, bytes, ends, keep: entries[0].key !== '' };
    const outcome = parts.length ? pool.call('readBatch', batch) : undefined;
    // It is awaited in its turn, or never if an earlier batch fails.
    outcome?.catch(() => {});
    this.#underWay.push({ entries, outcome });
    this.#entries = [];
    this.#unseenBytes = 0;
  }

  /** Workers know no location tables, so a situation that needs one is read again here, and its result mended. */
  #lookUp(entry: Entry, result: PieceResult): ReadRecord[] | undefined {
    const { gazetteer, setting } = this.#options;
    const isPlaced = result.placed === result.records.length;
    if (!gazetteer || !result.refers || (isPlaced && (entry.kept || !entry.key))) return undefined;
    const records = readSituation(parseXml(String(entry.bytes)) as XmlElement, setting.context, gazetteer);
    result.placed = records.filter(({ geometry }) => geometry).length;
    for (const [index, outline] of result.records.entries()) {
      outline.unresolved = outlineOf(records[index] as ReadRecord, () => MESSAGE_START).unresolved;
    }
    return records;
  }

  #keep(unseen: Entry[], read: ReadBatch, block: Uint8Array, placed: Map<Entry, ReadRecord[] | undefined>): void {
    let end = 0;
    const pieces = unseen.map((entry, index): NewPiece => {
      const start = end;
      end += (entry.bytes as Buffer).length;
      const contents = placed.get(entry)?.map(contentOf) ?? read.contents[index] ?? [];
      return { key: entry.key, start, end, result: read.results[index] as string, contents };
    });
    const ids = this.#options.keeper?.keep(block, this.#options.setting.context, pieces) ?? [];
    for (const [index, entry] of unseen.entries()) entry.kept = { id: ids[index] as number, result: '' };
  }
}
