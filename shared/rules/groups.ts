import type { Rule } from '../publications/rule.ts';

export const GROUP_TITLES: Record<Rule['group'], string> = {
  message: 'In one message',
  delivery: 'Between deliveries',
  wire: 'On the wire',
};
