import { blockStarts, isLong } from '../base/long-text.ts';

/** Counted from 1 in the message as received, columns in characters (code points). */
export interface Position {
  line: number;
  column: number;
}

/** The `<` of an element, and its path of local names. */
export interface Spot extends Position {
  path: string;
}

const SURROGATES = /[\uD800-\uDBFF]/g;

/** The number of entries in a rising list that are below `value`. */
export function countBelow(sorted: number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function lineEndsOf(text: string): number[] {
  if (text.includes('\r') && /\r(?!\n)/.test(text))
    return Array.from(text.matchAll(/\n|\r(?!\n)/g), (match) => match.index);
  const ends: number[] = [];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) ends.push(end);
  return ends;
}

function positionsInBlocks(text: string): (index: number) => Position {
  const starts = blockStarts(text);
  const origins: Position[] = [{ line: 1, column: 1 }];
  let latest = { block: -1, positionOf: positionsInBlock('') };
  function positionIn(block: number, index: number): Position {
    const start = starts[block] as number;
    if (latest.block !== block) latest = { block, positionOf: positionsInBlock(text.slice(start, starts[block + 1])) };
    return shifted(origins[block] as Position, latest.positionOf(index - start));
  }
  return (index) => {
    const block = Math.max(0, countBelow(starts, index + 1) - 1);
    while (origins.length <= block) origins.push(positionIn(origins.length - 1, starts[origins.length] as number));
    return positionIn(block, index);
  };
}

/** Turns indices of a string into lines and columns, a column being one code point. */
export const positionsIn = (text: string): ((index: number) => Position) =>
  isLong(text) ? positionsInBlocks(text) : positionsInBlock(text);

function positionsInBlock(text: string): (index: number) => Position {
  const lineEnds = lineEndsOf(text);
  const pairs = text.search(SURROGATES) < 0 ? [] : Array.from(text.matchAll(SURROGATES), (match) => match.index);
  return (index) => {
    const lines = countBelow(lineEnds, index);
    const lineStart = lines ? (lineEnds[lines - 1] as number) + 1 : 0;
    return { line: lines + 1, column: index - lineStart + 1 - countBelow(pairs, index) + countBelow(pairs, lineStart) };
  };
}

/** Where a position inside a fragment lies in the whole, given where the fragment starts. */
export function shifted(origin: Position, { line, column }: Position): Position {
  return { line: origin.line + line - 1, column: line === 1 ? origin.column + column - 1 : column };
}

export function rebased(origin: Spot, spot: Spot): Spot {
  const { line, column } = shifted(origin, spot);
  return { line, column, path: origin.path + spot.path };
}

export const inDocumentOrder = (a: Position, b: Position): number => a.line - b.line || a.column - b.column;
