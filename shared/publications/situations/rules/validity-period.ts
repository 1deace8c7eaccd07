import { MINUTE } from '../../../base/time.ts';
import { span, utc } from '../../../base/wording.ts';
import type { WrittenPeriod } from '../../../datex/validity/read.ts';
import type { Validity } from '../../../model/record.ts';
import type { Notice, Rule } from '../../rule.ts';
import type { ReadRecord } from '../reading/situation.ts';

function faultOf(
  { element, period: { start, end }, exception }: WrittenPeriod,
  overall: Validity,
): Omit<Notice<never>, 'at'> | undefined {
  const [from, to] = [overall.start ?? Number.NEGATIVE_INFINITY, overall.end ?? Number.POSITIVE_INFINITY];
  if (!element.children.length) return { message: 'is empty' };
  if (start !== undefined && end !== undefined && end <= start) {
    // An event of no duration has a period to match.
    if (end === start) return from === to ? undefined : { message: `is empty: it starts and ends at ${utc(end)}` };
    return { message: `ends at ${utc(end)}, before its start at ${utc(start)}` };
  }
  if (to < from) return undefined;
  // An exception outside the bounds takes nothing away.
  const severity = exception ? 'info' : undefined;
  if (end !== undefined && end <= from)
    return { severity, message: `ends at ${utc(end)}, before the record starts at ${utc(from)}` };
  if (start !== undefined && start >= to)
    return { severity, message: `starts at ${utc(start)}, after the record ends at ${utc(to)}` };
  // An early start is no fault: NDW moves the overall start to when works really begin, and leaves the period as planned.
  const excess = (end ?? to) - to;
  if (exception || !(excess > MINUTE)) return undefined;
  return { severity: 'info', message: `ends ${span(excess)} after the record does, and that part does not count` };
}

export const validityPeriod: Rule<ReadRecord> = {
  id: 'validity-period',
  severity: 'warning',
  group: 'message',
  description: 'A valid or exception period must hold some time, within the overall start and end.',
  why: 'Only the part inside the overall bounds counts, so the event is not shown when the supplier means it to be.',
  source: 'DATEX II data dictionary, OverallPeriod',
  remedy: 'Correct the period, or widen the overall start and end to cover it.',
  *record({ validity, summary, statedEnd }) {
    if (statedEnd) return;
    for (const period of validity.periods) {
      const fault = faultOf(period, summary.validity);
      if (fault)
        yield {
          ...fault,
          at: period.element,
          message: `The ${period.exception ? 'exception' : 'valid'} period ${fault.message}.`,
        };
    }
  },
};
