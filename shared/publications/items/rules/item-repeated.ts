import type { Rule } from '../../rule.ts';

export const itemRepeated: Rule = {
  id: 'item-repeated',
  severity: 'warning',
  group: 'message',
  description: 'A table must list an item once, and a message must give it one status for one time.',
  why: 'A consumer that keeps items by id lets one overwrite the other.',
  remedy: 'Give each item an id of its own, and send it once.',
};
