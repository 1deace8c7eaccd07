import { quoted } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const spacesOverCapacity: Rule = {
  id: 'spaces-over-capacity',
  severity: 'warning',
  group: 'delivery',
  description: "A car park must not have more free spaces than its capacity: the status's own, or else the table's.",
  why: 'One of the two numbers is wrong, and drivers are sent to spaces that may not exist.',
  remedy: 'Recalibrate the count, or correct the capacity.',
  compares: ['vacant-spaces', 'capacity'],
  joined({ id, terms }, row) {
    const vacant = terms.totals?.['vacant-spaces'];
    const capacity = terms.totals?.capacity ?? row?.terms.totals?.capacity;
    if (vacant === undefined || capacity === undefined || vacant <= capacity) return undefined;
    return { message: `${quoted(id)} has ${vacant} free spaces, but a capacity of ${capacity}.` };
  },
};
