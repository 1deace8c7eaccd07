import type { Rule } from '../../publications/rule.ts';

export const encoding: Rule = {
  id: 'encoding',
  severity: 'error',
  group: 'message',
  description: 'A message must be in the encoding that it declares.',
  why: 'A strict parser refuses the whole message, and a lenient one garbles place names.',
  source: 'XML 1.0, section 4.3.3',
  remedy: 'Send UTF-8, and declare it.',
};
