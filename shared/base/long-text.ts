const BLOCK_LENGTH = 2 ** 16;

/** Where to cut a text into blocks, for work that takes many times the memory of its text. No cut parts a CR LF. */
export function blockStarts(text: string): number[] {
  const starts = [0];
  for (let start = BLOCK_LENGTH; start < text.length; start += BLOCK_LENGTH) {
    starts.push(text.startsWith('\r\n', start - 1) ? start + 1 : start);
  }
  return starts;
}

export const isLong = (text: string): boolean => text.length > BLOCK_LENGTH;

/** Replaces what may stand millions of times. A match does not reach from one block into the next. */
export function replaceInBlocks(text: string, pattern: RegExp, replacement: string): string {
  if (!isLong(text)) return text.replace(pattern, replacement);
  // Replacing by splitting gives one flat string, not a tree of parts.
  return blockStarts(text)
    .map((start, block, starts) =>
      text
        .slice(start, starts[block + 1])
        .split(pattern)
        .join(replacement),
    )
    .join('');
}
