import { DAY, MINUTE, type Time } from '../../base/time.ts';
import type { Period, Validity } from '../../model/record.ts';
import { WHOLE_DAY } from './period.ts';
import { statusByTimes } from './status.ts';
import { momentOf } from './zone.ts';

/** Far enough for a pattern that comes once a year. */
const DAYS_AHEAD = 380;

function* edgesOf(period: Period, after: Time, zone: string, until: Time = Number.POSITIVE_INFINITY): Iterable<Time> {
  const { start = after, end, times, dates } = period;
  yield start;
  if (end !== undefined) yield end + 1;
  if (!times && !dates) return;
  const firstDay = Math.floor(Math.max(start, after) / DAY) - 1;
  const lastDay = Math.min(firstDay + DAYS_AHEAD, Math.min(end ?? until, until) / DAY + 1);
  for (let day = firstDay; day <= lastDay; day++) {
    for (const { from, to, offset } of times ?? [WHOLE_DAY]) {
      for (const wall of [day * DAY + from * 1000, day * DAY + to * 1000]) {
        yield offset === undefined ? momentOf(wall, zone) : wall - offset * MINUTE;
      }
    }
  }
}

/** The moments after `from`, up to `to`, at which the times may change a record's status. Earliest first. */
export function edgesBetween(validity: Validity, from: Time, to: Time): Time[] {
  const { start, end, periods = [], exceptions = [], zone = 'UTC' } = validity;
  return [{ start, end }, ...periods, ...exceptions]
    .flatMap((period) => [...edgesOf(period, from, zone, to)])
    .filter((edge) => edge > from && edge <= to)
    .sort((a, b) => a - b);
}

/** The first moment from `at` on at which the times make the record active, or no longer active. */
export function nextMoment(validity: Validity, at: Time, wanted: 'active' | 'inactive'): Time | undefined {
  const { start = at, end, periods = [], exceptions = [], zone = 'UTC' } = validity;
  const after = Math.max(at, start);
  const edges = [{ start, end }, ...periods, ...exceptions].flatMap((period) => [...edgesOf(period, after, zone)]);
  return [at, ...edges]
    .filter((edge) => edge >= at)
    .sort((a, b) => a - b)
    .find((edge) => (statusByTimes(validity, edge) === 'active') === (wanted === 'active'));
}
