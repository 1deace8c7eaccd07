import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const textLanguageRepeated: Rule = {
  id: 'text-language-repeated',
  severity: 'info',
  group: 'message',
  description: 'A multilingual text should have one value for each language.',
  why: 'Its values are translations of each other, so most consumers show the first in their language and drop the rest.',
  remedy: 'Join the parts into one value, or send each as a comment of its own.',
  element: {
    wants: (name) => name === 'value',
    check(element) {
      const values = element.parent?.children ?? [];
      // The check runs once for a text, on its second value, so the usual text of one value is skipped.
      if (values[1] !== element) return undefined;
      const written = values.filter(({ text, attributes }) => attributes.lang && text.trim());
      for (const [language = '', { length }] of Map.groupBy(written, ({ attributes }) => attributes.lang)) {
        if (length > 1) return { message: `The text has ${length} values in the language ${quoted(language)}.` };
      }
      return undefined;
    },
  },
};
