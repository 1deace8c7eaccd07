import { numberOf } from '../../reading/values.ts';
import { child } from '../../xml/element.ts';
import type { Rule } from '../rule.ts';
import { counted } from '../support/words.ts';

export const laneCount: Rule = {
  id: 'lane-count',
  severity: 'warning',
  group: 'message',
  description: 'No more lanes can be restricted than the road has.',
  why: 'Consumers work out from these numbers whether the road is still open.',
  source: 'DATEX II data dictionary, Impact',
  remedy: 'Correct numberOfLanesRestricted or originalNumberOfLanes.',
  element: {
    wants: (name) => name === 'numberOfLanesRestricted',
    check(element) {
      const [restricted, lanes] = [numberOf(element), numberOf(child(element.parent, 'originalNumberOfLanes'))];
      if (!restricted || !lanes || restricted <= lanes) return undefined;
      return { message: `${restricted} lanes are restricted on a road of ${counted(lanes, 'lane')}.` };
    },
  },
};
