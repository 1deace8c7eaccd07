import type { RecordSummary } from '../model/record.ts';

/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};
const UNDECOMPOSED = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

function fold(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(UNDECOMPOSED, (letter) => PLAIN[letter] ?? letter);
}

const texts = new WeakMap<RecordSummary, string>();

/** All the words of a record, without case or accents. Made once for each summary. */
export function searchTextOf(summary: RecordSummary): string {
  let text = texts.get(summary);
  if (text === undefined) {
    const { what, where, road, type, id, situationId, impact = [], comments = [] } = summary;
    text = fold(
      [what, where, road, type, id, situationId, ...impact, ...comments.map((comment) => comment.text)].join('\n'),
    );
    texts.set(summary, text);
  }
  return text;
}

function termTest(term: string): (text: string) => boolean {
  // Someone who asks for the A1 does not mean the A12, nor an id that happens to hold "a1".
  if (!/^[a-z]{1,3}\d{1,4}$/.test(term)) return (text) => text.includes(term);
  const whole = new RegExp(`\\b${term}(?!\\d)`);
  return (text) => whole.test(text);
}

/** One test for each word and each quoted phrase of a query, to be run on a folded text. */
function testsOf(query: string): ((text: string) => boolean)[] {
  return Array.from(fold(query).matchAll(/"([^"]+)"?|[^\s"]+/g), ([word, phrase]) => termTest(phrase ?? word));
}

export function searchFor(query: string): (summary: RecordSummary) => boolean {
  const tests = testsOf(query);
  return (summary) => tests.every((test) => test(searchTextOf(summary)));
}

export const containsFolded = (text: string, part: string): boolean => fold(text).includes(fold(part.trim()));
