import type { Rule } from '../../publications/rule.ts';

export const duplicateId: Rule = {
  id: 'duplicate-id',
  severity: 'error',
  group: 'message',
  description: 'No two situations, and no two records, in a message may share an id.',
  why: 'A consumer that keeps records by id lets one overwrite the other.',
  source: 'Developers Guide 7.6',
  remedy: 'Give each situation and each record an id of its own, and keep it for life.',
};
