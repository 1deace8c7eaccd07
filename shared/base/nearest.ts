import { closest, distance } from 'fastest-levenshtein';

/** The legal word that was probably meant, if one is close enough to be a slip. */
export function nearest(word: string, legal: string[]): string | undefined {
  if (!legal.length || word.length > 100) return undefined;
  const lower = legal.map((one) => one.toLowerCase());
  const best = closest(word.toLowerCase(), lower);
  return distance(word.toLowerCase(), best) <= Math.min(4, Math.max(1, word.length * 0.4))
    ? legal[lower.indexOf(best)]
    : undefined;
}
