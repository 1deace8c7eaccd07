import type { Rule } from '../../rule.ts';
import { flawChecks } from './value-flaws.ts';

export const valueImpossible: Rule = {
  id: 'value-impossible',
  severity: 'warning',
  group: 'message',
  description: 'A measurement, a count of spaces or a charging power must be one that can occur.',
  why: 'The schema takes nearly any number, so consumers show it or add it to an average.',
  remedy: 'Check the sensor and the unit. Leave out a value that is not known, or mark it with dataError.',
  ...flawChecks('impossible', {
    group: ({ quantity }) => quantity,
    message: (said) => `${said}, which cannot be. It was read as no value.`,
  }),
};
