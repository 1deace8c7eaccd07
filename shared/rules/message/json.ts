import type { Rule } from '../../publications/rule.ts';

export const json: Rule = {
  id: 'json',
  severity: 'error',
  group: 'message',
  description: 'A message in JSON must be well-formed, name no member twice in one object, and be DATEX II.',
  why: 'No consumer can read JSON that is cut off or ill-formed, and most keep only one of two members of the same name.',
  source: 'RFC 8259',
  remedy: 'Write messages with a JSON library, and publish a file only when it is complete.',
};
