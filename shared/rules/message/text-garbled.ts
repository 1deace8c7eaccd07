import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';
import { isProse } from './prose.ts';

/** What Latin-1 and Windows-1252 make of the later bytes of a UTF-8 character. */
const TAIL = '[\\u0080-\\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]';
// Ä and Å are letters in the north, so they count only inside a word: "Å–Reine" is a road in Lofoten.
const MISREAD = `[ÂÃ]${TAIL}|â[€‚†\\u0080\\u0082]${TAIL}|ï¿½|(?:[ÎÏÐÑ]${TAIL}){2}|[a-z][ÄÅÈ]${TAIL}|[ÄÅÈ](?![\\u00a0–—’])${TAIL}[a-z]`;
/** The same through Windows-1250. Ă is a letter in Romanian and Ĺ in Slovak, but not before these. */
const MISREAD_CENTRAL = /Ă[©ˇ\u00ad¶¤˝]|[a-z]Ă[łĽşź]|Ĺ[™ˇľŻ‚‘›Ľ]/;

/** How many characters are quoted on either side. */
const CONTEXT = 20;

const SUSPECT = /[\u0080-\u009fÂ-ÅÈÎ-ÑâïĂĹ\ufffd&?]/;
const SIGNS: [RegExp, string][] = [
  [new RegExp(MISREAD), 'looks like UTF-8 that was read as Latin-1'],
  [MISREAD_CENTRAL, 'looks like UTF-8 that was read as Windows-1250'],
  [/\ufffd/, 'holds the replacement character, where a letter was lost'],
  [/[\u0080-\u009f]/, 'holds a control character, the mark of Windows-1252 that was read as Latin-1'],
  [
    /&(?:amp|lt|gt|quot|apos|nbsp|#\d+|#x[\da-f]+|\w(?:uml|acute|grave|circ|tilde|ring|slash|cedil|zlig));/i,
    'was escaped twice',
  ],
  // The same shape in a web address starts its query.
  [/(?<=(?:^|[\s(])\p{L}{1,30})\?{1,2}\p{Ll}+(?![^\s]*=)/u, 'has a question mark where a letter was lost'],
];

export const textGarbled: Rule = {
  id: 'text-garbled',
  severity: 'warning',
  group: 'message',
  description: 'Text must not show the marks of a wrong encoding or of double escaping.',
  why: 'It reaches road users as it is, and a search for the place name finds nothing.',
  remedy:
    'Find the step that reads UTF-8 as another encoding or escapes text twice; it lies before the XML is written.',
  element: {
    wants: isProse,
    check({ text }) {
      if (!SUSPECT.test(text)) return undefined;
      for (const [sign, cause] of SIGNS) {
        const index = text.search(sign);
        if (index < 0) continue;
        const around = text.slice(Math.max(0, index - CONTEXT), index + CONTEXT);
        return { message: `${quoted(around.toWellFormed().trim())} ${cause}.` };
      }
      return undefined;
    },
  },
};
