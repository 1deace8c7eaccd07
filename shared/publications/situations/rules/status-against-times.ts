import { HOUR } from '../../../base/time.ts';
import { span, utc } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const statusAgainstTimes: Rule = {
  id: 'status-against-times',
  severity: 'warning',
  group: 'message',
  description: 'A record whose validityStatus is active should be within an hour of its own times.',
  why: 'The status overrides the times, so a consumer that follows the standard shows an event that is over or has not begun.',
  source: 'DATEX II data dictionary, ValidityStatusEnum',
  remedy:
    'Send definedByValidityTimeSpec, or correct the times. To go by the times meanwhile, set "Let the times decide" for the supplier.',
  outline({ saidActive, statedEnd }, { publicationTime, now }) {
    if (!saidActive || statedEnd) return undefined;
    const at = publicationTime ?? now;
    const { from = at, until = at } = saidActive;
    const lead = 'The validityStatus is active, but by its times the record';
    if (from - at > HOUR) {
      return { at: 'status', message: `${lead} does not begin until ${utc(from)}, ${span(from - at)} later.` };
    }
    if (at - until <= HOUR) return undefined;
    const ranOut = `${lead} ran out at ${utc(until)}, ${span(at - until)}`;
    // A message without its time may simply be an old one.
    if (publicationTime === null) return { at: 'status', severity: 'info', message: `${ranOut} ago.` };
    return { at: 'status', message: `${ranOut} before this publication.` };
  },
};
