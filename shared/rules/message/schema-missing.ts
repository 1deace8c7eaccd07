import type { Rule } from '../../publications/rule.ts';

export const schemaMissing: Rule = {
  id: 'schema-missing',
  severity: 'info',
  group: 'message',
  description: 'A message can be validated only as far as the library has its schema.',
  why: 'Without a schema the verdict is unchecked, and with the wrong one a national extension looks like a fault.',
  remedy: "Import the supplier's profile in the settings and tie the supplier to it, or name it with --schemas.",
};
