import { numberOf } from '../../../datex/values.ts';
import { child, type XmlElement } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import { originalLanesOf, recordOfImpact } from '../reading/lanes.ts';

/** An extra lane doubles a road of one lane. */
const MOST_WITH_EXTRA_LANE = 200;
const EXTRA_LANE = /^(hardShoulderRunning|rushHourLane|tidalFlowLane)InOperation$|^useOfSpecifiedLane/;

function hasExtraLane(capacity: XmlElement): boolean {
  const open = numberOf(child(capacity.parent, 'numberOfOperationalLanes')) ?? 0;
  if (open > (originalLanesOf(capacity) ?? open)) return true;
  return Boolean(recordOfImpact(capacity)?.children.some(({ text }) => EXTRA_LANE.test(text.trim())));
}

export const capacityOverNormal: Rule = {
  id: 'capacity-over-normal',
  severity: 'warning',
  group: 'message',
  description: 'The remaining capacity must not be over 100 per cent, unless the record opens an extra lane.',
  why: 'Traffic models take the road to carry more than usual where it carries less.',
  source: 'DATEX II data dictionary, Impact',
  remedy: 'Send capacityRemaining as a percentage of the normal capacity, not as vehicles an hour.',
  element: {
    wants: (name) => name === 'capacityRemaining',
    check(element) {
      const capacity = numberOf(element) ?? 0;
      if (capacity <= 100 || (capacity <= MOST_WITH_EXTRA_LANE && hasExtraLane(element))) return undefined;
      return { message: `The remaining capacity is ${capacity} per cent of the normal one.` };
    },
  },
};
