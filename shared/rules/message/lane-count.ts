import { counted } from '../../base/wording.ts';
import { numberOf } from '../../datex/values.ts';
import { child } from '../../document/element.ts';
import type { Rule } from '../../publications/rule.ts';

export const laneCount: Rule = {
  id: 'lane-count',
  severity: 'warning',
  group: 'message',
  description: 'The restricted and the open lanes must not be more than the road has.',
  why: 'Consumers work out from these numbers whether the road is still open.',
  source: 'DATEX II data dictionary, Impact',
  remedy: 'Correct numberOfLanesRestricted, numberOfOperationalLanes or originalNumberOfLanes.',
  element: {
    wants: (name) => name === 'numberOfLanesRestricted',
    check(element) {
      const [restricted, lanes] = [numberOf(element), numberOf(child(element.parent, 'originalNumberOfLanes'))];
      if (!restricted || !lanes || lanes < 0) return undefined;
      const open = numberOf(child(element.parent, 'numberOfOperationalLanes')) ?? 0;
      if (restricted + open <= lanes) return undefined;
      const road = `Of ${counted(lanes, 'lane')}`;
      if (restricted > lanes) return { message: `${road}, ${restricted} are restricted.` };
      // Some suppliers count a narrowed lane as both, or an opened hard shoulder as operational.
      return {
        severity: 'info',
        message: `${road}, the record gives ${restricted} as restricted and ${open} as open.`,
      };
    },
  },
};
