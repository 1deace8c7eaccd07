import { HOUR } from '../../../base/time.ts';
import { span, utc } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const incidentInFuture: Rule = {
  id: 'incident-in-future',
  severity: 'warning',
  group: 'message',
  description: 'An accident, a breakdown or a wrong-way driver cannot start over an hour after it is published.',
  why: 'Nobody can foresee one, so the start is wrong, and consumers hide a live incident until then.',
  remedy: 'Correct the date or the offset of overallStartTime. For a forecast, set probabilityOfOccurrence to riskOf.',
  outline({ incidentStart, versionTime = 0, saidActive, statedEnd }, { publicationTime, now }) {
    // One that is said to be active has a rule of its own, and so has a version time in the future.
    if (incidentStart === undefined || saidActive || statedEnd) return undefined;
    const published = publicationTime ?? now;
    if (incidentStart - Math.max(published, versionTime) <= HOUR) return undefined;
    const ahead = `${span(incidentStart - published)} ${publicationTime === null ? 'from now' : 'after this publication'}`;
    return { at: 'start', message: `The incident starts at ${utc(incidentStart)}, ${ahead}, but cannot be foreseen.` };
  },
};
