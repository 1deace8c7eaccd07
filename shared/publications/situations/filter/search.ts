import type { Entry } from './entry.ts';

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
  '“': '"',
  '”': '"',
  '„': '"',
};

const plainLetters = new Map(Object.entries(PLAIN));

function plain(letter: string): string {
  let result = plainLetters.get(letter);
  if (result === undefined) {
    const bare = letter.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    result = PLAIN[bare] ?? bare;
    plainLetters.set(letter, result);
  }
  return result;
}

const fold = (text: string): string => text.toLowerCase().replace(/[\x80-\uffff]/g, plain);

/** All the words of a record, without case or accents. */
export function searchTextOf(entry: Entry): string {
  if (entry.searchText === undefined) {
    const { what, where, road, kind, type, id, situationId, impact = [], comments = [] } = entry.row.summary;
    const { alsoKinds = [], internalComments = [] } = entry.row.summary;
    // "A-7" and "A 7" are also found as "A7".
    const words = [what, where, road, road?.replace(/[\s-]/g, ''), kind, type, id, situationId];
    const texts = comments.concat(internalComments).map(({ text }) => text);
    entry.searchText = fold(words.concat(alsoKinds, impact, texts).join('\n'));
  }
  return entry.searchText;
}

function termTest(term: string): (entry: Entry) => boolean {
  const isRoadNumber = /^[a-z]{1,3}-?\d{1,4}$/.test(term);
  if (!isRoadNumber && !/\s/.test(term)) return (entry) => searchTextOf(entry).includes(term);
  // Someone who asks for the A1 does not mean the A12, nor an id that happens to hold "a1".
  const pattern = new RegExp(
    isRoadNumber
      ? `\\b${term.replace(/-?(?=\d)/, '-?')}(?!\\d)`
      : term.replace(/[^\w\s\x80-\uffff]/g, '\\$&').replace(/\s+/g, '\\s+'),
  );
  return (entry) => pattern.test(searchTextOf(entry));
}

/** One test for each word and each "quoted phrase" of a query. */
export const searchFor = (query: string): ((entry: Entry) => boolean)[] =>
  Array.from(fold(query).matchAll(/"([^"]+)"?|[^\s"]+/g), ([word, phrase]) => termTest(phrase ?? word));

export const containsFolded = (text: string, part: string): boolean => fold(text).includes(fold(part.trim()));
