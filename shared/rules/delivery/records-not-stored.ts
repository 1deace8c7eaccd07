import type { Rule } from '../../publications/rule.ts';

export const recordsNotStored: Rule = {
  id: 'records-not-stored',
  severity: 'error',
  group: 'delivery',
  description:
    'Every record must stand in a situation of the publication, under an id and version of its own, and every row of a table under an id of its own.',
  why: 'A consumer cannot keep any other, so the event is missing from its map.',
  source: 'Developers Guide 7.6',
  remedy: 'Put each situationRecord directly inside a situation, and each situation directly inside the publication.',
  *delivery({ notStored }) {
    if (notStored) yield notStored;
  },
};
