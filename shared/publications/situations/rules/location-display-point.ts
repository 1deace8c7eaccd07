import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

export const locationDisplayPoint: Rule<ReadRecord> = {
  id: 'location-display-point',
  severity: 'warning',
  group: 'message',
  description: "A point for display must lie near the record's line or area.",
  why: 'One consumer draws the point and another the line, so they show the event in different places.',
  remedy: 'Send the latitude first in a posList, and correct whichever of the two is wrong.',
  *record({ element, location }) {
    const turned = location.coordinates.find(({ fault }) => fault === 'against-display');
    if (turned) {
      const message = `The positions from ${turned.written.join(', ')} on lie far from the point for display. Latitude and longitude seem swapped, and were read the other way round.`;
      yield { at: turned.element, message };
    } else if (location.strayDisplay && !location.coordinates.some(({ fault }) => fault === 'outside')) {
      yield { at: location.element ?? element, message: location.strayDisplay };
    }
  },
};
