import type { Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

export const validityEndBeforeStart: Rule<ReadRecord> = {
  id: 'validity-end-before-start',
  severity: 'error',
  group: 'message',
  description: 'A record must not end before it starts.',
  why: 'Such a record is valid at no time, so consumers drop it or never show it.',
  source: 'DATEX II data dictionary, OverallPeriod',
  remedy: 'Correct the start or the end. Where the end is unknown, leave it out.',
  *record({ validity: { start, end }, summary, statedEnd }) {
    if (!start || !end || summary.validity.end === undefined || end.time >= start.time) return;
    // Works that are called off before they begin are often ended at that moment.
    const severity = statedEnd && 'info';
    yield { at: end.element, severity, message: `Ends at ${end.text}, before its start at ${start.text}.` };
  },
};
