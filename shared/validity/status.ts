import type { RecordState, Status, Time, Validity } from '../model/record.ts';
import { covers } from './period.ts';

/** What the times alone say, whatever `validityStatus` says. */
export function statusByTimes(validity: Validity, at: Time): 'planned' | 'expired' | 'paused' | 'active' {
  const { start = at, end = at, overrunning, periods, exceptions, zone = 'UTC' } = validity;
  if (at < start) return 'planned';
  if (at > end) return overrunning ? 'active' : 'expired';
  // We cannot tell a holiday, and it is worse to hide a closure than to show one that rests.
  if (exceptions?.some((period) => !period.special?.only && covers(period, at, zone))) return 'paused';
  if (!periods || periods.some((period) => covers(period, at, zone))) return 'active';
  return overrunning && periods.every((period) => at > (period.end ?? at)) ? 'active' : 'paused';
}

export function statusAt(row: { state: RecordState; summary: { validity: Validity } }, at: Time): Status {
  if (row.state !== 'live') return row.state;
  return row.summary.validity.status ?? statusByTimes(row.summary.validity, at);
}
