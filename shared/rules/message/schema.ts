import type { Rule } from '../../publications/rule.ts';

export const schema: Rule = {
  id: 'schema',
  severity: 'error',
  group: 'message',
  description: 'A message must be valid against its XML schema, or as JSON against its JSON Schema.',
  why: 'Consumers generate their readers from the schema, so one deviation can cost them the whole message.',
  source: 'Developers Guide 7.3',
  remedy: 'Correct the element named. Where it belongs to a national extension, validate against that profile.',
};
