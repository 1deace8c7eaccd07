import type { Rule } from '../../publications/rule.ts';

export const xml: Rule = {
  id: 'xml',
  severity: 'error',
  group: 'message',
  description: 'A message must be well-formed XML, and DATEX II.',
  why: 'No consumer can read any of a message that is cut off or ill-formed, or that is an error page or a SOAP fault.',
  source: 'XML 1.0, section 2.1',
  remedy: 'Write messages with an XML library, and publish a file only when it is complete.',
};
