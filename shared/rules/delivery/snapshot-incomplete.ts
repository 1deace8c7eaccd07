import type { Rule } from '../../publications/rule.ts';

export const snapshotIncomplete: Rule = {
  id: 'snapshot-incomplete',
  severity: 'error',
  group: 'delivery',
  description: 'A delivery in several parts or pages must come whole.',
  why: 'Half a snapshot would end every record in the other half, so none of it is applied.',
  source: 'Exchange 2020, information delivery',
  remedy: 'Send every part in order, and mark the last as complete.',
};
