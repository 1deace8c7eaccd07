import { counted } from '../../../base/wording.ts';
import { numberOf } from '../../../datex/values.ts';
import type { Rule } from '../../rule.ts';
import { originalLanesOf } from '../reading/lanes.ts';

/** An opened hard shoulder or a tidal lane. NDW gives 3 of 2 lanes as open for it. */
const EXTRA_LANES = 1;

export const lanesOpenOverOriginal: Rule = {
  id: 'lanes-open-over-original',
  severity: 'warning',
  group: 'message',
  description: 'No more lanes can be open than the road has, with its hard shoulder.',
  why: 'Consumers subtract the two numbers to tell how many lanes are closed.',
  source: 'DATEX II data dictionary, Impact',
  remedy: 'Correct numberOfOperationalLanes or originalNumberOfLanes. Both count the lanes of one direction.',
  element: {
    wants: (name) => name === 'numberOfOperationalLanes',
    check(element) {
      const open = numberOf(element) ?? 0;
      const lanes = open > 1 + EXTRA_LANES ? originalLanesOf(element) : undefined;
      if (!lanes || open <= lanes + EXTRA_LANES) return undefined;
      return { message: `The road has ${counted(lanes, 'lane')}, but the record gives ${open} as open.` };
    },
  },
};
