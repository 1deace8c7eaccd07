import type { ReadingContext } from '../../shared/model/situation.ts';
import type { ItemContent } from './item-content.ts';
import type { RecordContent } from './piece-result.ts';

/** Both by key, with null for a piece that is not known. */
export interface CachedPieces {
  ids: (number | null)[];
  /** A list of `PieceResult`, as JSON. */
  results: string;
}

export interface NewPiece {
  key: string;
  /** Its bytes in the block, where the pieces lie one after another. */
  length: number;
  result: string;
  contents: RecordContent[];
  items: ItemContent[];
}

/** Where situations and the rows of tables are kept, so that one seen before is neither validated nor read again. */
export interface PieceCache {
  /** Part of every key: no two suppliers share a piece. */
  owner: string;
  find(keys: string[]): CachedPieces;
  inOneTransaction(work: () => void): void;
  /** `scope` is the start tags around the pieces. Returns the pieces' ids. */
  keep(block: Uint8Array, context: ReadingContext & { scope?: string }, pieces: NewPiece[]): number[];
}
