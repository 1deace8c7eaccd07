/** Matches the words as typed, in either case. */
export const searchPattern = (words: string): RegExp => new RegExp(RegExp.escape(words), 'gi');

/** The index of each match. The API counts with this and the viewer steps through it, so the two agree. */
export function matchesIn(text: string, words: string): number[] {
  const pattern = searchPattern(words);
  const indices: number[] = [];
  while (words && pattern.test(text)) indices.push(pattern.lastIndex - words.length);
  return indices;
}
