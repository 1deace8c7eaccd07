import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

/** Not "test": La Teste and the river Test are places, and roads are closed for load tests. */
const PLACEHOLDER = /^\s*(?:null|undefined|unknown|n\/a|nan|tbd|todo|[-.?]+|\[object Object\]|\$?\{+\w+\}+)\s*$/i;

export const textPlaceholder: Rule = {
  id: 'text-placeholder',
  severity: 'info',
  group: 'message',
  description: 'A comment or a name should not be empty or a placeholder.',
  why: 'Consumers show it in place of a translation that says something, or of the wording they would make themselves.',
  remedy: 'Leave out a text or a translation that is not there.',
  element: {
    wants: (name) => name === 'value',
    check({ text, attributes, parent }) {
      // Extensions use the name for other values too.
      if (parent?.name !== 'values' && attributes.lang === undefined) return undefined;
      if (!text.trim()) return { message: 'The text is empty.' };
      return PLACEHOLDER.test(text) ? { message: `The text is only ${quoted(text.trim())}.` } : undefined;
    },
  },
};
