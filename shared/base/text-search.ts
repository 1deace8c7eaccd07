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

/** Without case or accents. */
export const fold = (text: string): string => text.toLowerCase().replace(/[\x80-\uffff]/g, plain);

function termTest(term: string): (text: string) => boolean {
  const isRoadNumber = /^[a-z]{1,3}[- ]?\d{1,4}$/.test(term);
  if (!isRoadNumber && !/\s/.test(term)) return (text) => text.includes(term);
  // Someone who asks for the A1 does not mean the A12, nor an id that happens to hold "a1".
  const pattern = new RegExp(
    isRoadNumber
      ? `\\b${term.replace(/[- ]?0*(?=\d)/, term.includes(' ') ? '[- ]?0*' : '-?0*')}(?!\\d)`
      : term.replace(/[^\w\s\x80-\uffff]/g, '\\$&').replace(/\s+/g, '\\s+'),
  );
  return (text) => pattern.test(text);
}

/** One test for each word, "quoted phrase" and road such as "A 7" of a query. They take folded text. */
export const termsOf = (query: string): ((text: string) => boolean)[] =>
  Array.from(fold(query).matchAll(/"([^"]+)"?|[a-z]{1,2} \d{1,4}(?!\S)|[^\s"]+/g), ([word, phrase]) =>
    termTest(phrase ?? word),
  );

export const containsFolded = (text: string, part: string): boolean => fold(text).includes(fold(part.trim()));
