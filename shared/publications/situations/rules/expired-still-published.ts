import { HOUR } from '../../../base/time.ts';
import { span, utc } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const expiredStillPublished: Rule = {
  id: 'expired-still-published',
  severity: 'warning',
  group: 'message',
  description: 'A record that ran out over an hour before the publication must be ended or left out.',
  why: 'A consumer that goes by the feed shows an event that is over; one that goes by the times hides an event that may be going on.',
  source: 'DATEX II data dictionary, Validity',
  remedy: 'Remove or end the record. If the event goes on, move its end or set overrunning.',
  outline({ expiry, statedEnd }, { publicationTime, now }) {
    if (expiry === undefined || statedEnd) return undefined;
    const overdue = (publicationTime ?? now) - expiry;
    if (overdue <= HOUR) return undefined;
    const ranOut = `Ran out at ${utc(expiry)}, ${span(overdue)}`;
    // A message without its time may simply be an old one.
    if (publicationTime === null) return { at: 'end', severity: 'info', message: `${ranOut} ago.` };
    return { at: 'end', message: `${ranOut} before this publication.` };
  },
};
