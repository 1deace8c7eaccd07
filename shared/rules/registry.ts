import { ITEM_RULES, PUBLICATION_TYPES } from '../publications/registry.ts';
import type { Rule } from '../publications/rule.ts';
import { DELIVERY_RULES } from './delivery-rules.ts';
import { MESSAGE_RULES } from './message-rules.ts';
import { WIRE_RULES } from './wire-rules.ts';

/** In the order of the rule reference. */
export const RULES: Rule[] = [
  ...MESSAGE_RULES,
  ...PUBLICATION_TYPES.flatMap(({ rules }) => rules),
  ...ITEM_RULES,
  ...DELIVERY_RULES,
  ...WIRE_RULES,
];

export const ruleById = (id: string): Rule | undefined => RULES.find((rule) => rule.id === id);
