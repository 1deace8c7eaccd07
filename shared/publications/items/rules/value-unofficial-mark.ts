import type { Rule } from '../../rule.ts';
import { flawChecks } from './value-flaws.ts';

export const valueUnofficialMark: Rule = {
  id: 'value-unofficial-mark',
  severity: 'warning',
  group: 'message',
  description: 'A missing value must not be written as a number, such as -1, 255, or a speed of 0 from no vehicles.',
  why: 'A consumer that does not know the habit shows a standstill, or adds the number to an average.',
  remedy: 'Set dataError to true, or leave the value out.',
  ...flawChecks('unofficial-mark', {
    group: ({ quantity, element }) => `${quantity} ${Number(element.text)}`,
    message(said, { quantity, element }) {
      const basis = quantity === 'speed' && Number(element.text) === 0 ? ' from no vehicles' : '';
      return `${said}${basis}, which seems to stand for no value, and was read so. Nothing marks it as faulty.`;
    },
  }),
};
