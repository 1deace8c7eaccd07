import type { Rule } from '../../publications/rule.ts';

export const locationUnresolved: Rule = {
  id: 'location-unresolved',
  severity: 'info',
  group: 'message',
  description: 'A location should be one that can be put on a map.',
  why: 'The record is listed, but an operator who watches the map does not see it.',
  remedy:
    'Import the location table or add the predefined locations that it refers to, or ask the supplier for coordinates.',
  outline: ({ unresolved }) => (unresolved ? { at: 'location', message: unresolved } : undefined),
};
