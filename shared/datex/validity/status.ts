import type { Time } from '../../base/time.ts';
import type { RecordState, Status, Validity } from '../../model/record.ts';
import { covers } from './period.ts';

/** The overall start, or that of the first valid period where that is later. */
export function firstMoment({ start, periods }: Validity): Time | undefined {
  const first = periods?.reduce((earliest, period) => Math.min(earliest, period.start ?? -Infinity), Infinity);
  return first !== undefined && Number.isFinite(first) ? Math.max(first, start ?? first) : start;
}

/** The overall end, or that of the last valid period where that is earlier. */
export function lastMoment({ start, end, periods }: Validity): Time | undefined {
  const last = periods?.reduce((latest, period) => Math.max(latest, period.end ?? Infinity), -Infinity);
  // Periods that all end before the record starts are a mistake, and must not take it out of sight.
  return last !== undefined && Number.isFinite(last) && last >= (start ?? last) ? Math.min(last, end ?? last) : end;
}

/** What the times alone say, whatever `validityStatus` says. */
export function statusByTimes(validity: Validity, at: Time): 'planned' | 'expired' | 'paused' | 'active' {
  const { overrunning, periods, exceptions, zone = 'UTC' } = validity;
  if (at < (validity.start ?? at)) return 'planned';
  if (at > (lastMoment(validity) ?? at)) return overrunning ? 'active' : 'expired';
  if (at < (firstMoment(validity) ?? at)) return 'planned';
  // We have no holiday calendar, and hiding a closure is worse than showing one that is paused.
  if (exceptions?.some((period) => !period.special?.only && covers(period, at, zone))) return 'paused';
  if (!periods || periods.some((period) => covers(period, at, zone))) return 'active';
  return overrunning && periods.every((period) => at > (period.end ?? at)) ? 'active' : 'paused';
}

interface Timed {
  state: RecordState;
  summary: { validity: Validity };
}

/** How the times of a record disagree with its `validityStatus` of `active`. */
export type StatusConflict = 'over' | 'not-begun' | 'between-periods';

export function statusConflictAt({ state, summary: { validity } }: Timed, at: Time): StatusConflict | undefined {
  if (state !== 'live' || validity.status !== 'active') return undefined;
  const status = statusByTimes(validity, at);
  if (status === 'active') return undefined;
  if (status === 'expired') return 'over';
  return status === 'planned' ? 'not-begun' : 'between-periods';
}

export function statusAt(row: Timed, at: Time): Status {
  if (row.state !== 'live') return row.state;
  return row.summary.validity.status ?? statusByTimes(row.summary.validity, at);
}
