import { DAY, HOUR, type Time } from '../../../shared/base/time.ts';
import type { ClockReading, ClockRun } from '../../../shared/lifecycle/own-clock.ts';

/** The clock that the clean-up goes by, and the first reading of one that has jumped away from it. */
export interface ClockTrust {
  trusted: ClockReading;
  jumped?: ClockReading;
}

/** A clock that keeps its new time for this long is trusted again. */
const TRUST_AFTER_MS = DAY;
/** Across a restart, a shorter jump looks the same as a computer that was switched off. */
const LONGEST_BREAK_MS = 30 * DAY;

/** How far the clock was set between two readings. 0 where it is slight, or cannot be told. */
function jumpBetween(earlier: ClockReading, later: ClockReading): number {
  if (earlier.bootedAt === undefined || later.bootedAt === undefined) return 0;
  const step = later.bootedAt - earlier.bootedAt;
  if (Math.abs(step) <= HOUR) return 0;
  const hasRestarted = later.time - later.bootedAt < earlier.time - earlier.bootedAt;
  if (!hasRestarted) return step;
  const timeOff = later.bootedAt - earlier.time;
  return timeOff < -HOUR || timeOff > LONGEST_BREAK_MS ? timeOff : 0;
}

/** Before the first clean-up, the clock under which most messages came is trusted. */
export function initialTrust(runs: ClockRun[], present: ClockReading): ClockTrust {
  const [longest] = runs.toSorted((a, b) => b.messages - a.messages);
  return { trusted: longest ? { time: longest.to, bootedAt: longest.bootedAt } : present };
}

/** The time from which ages are counted. What is removed cannot be brought back, so in doubt it is the earlier one. */
export function trustedTime({ trusted, jumped }: ClockTrust, present: ClockReading): { now: Time; trust: ClockTrust } {
  const jump = jumpBetween(trusted, present);
  // A further jump starts the wait again.
  const hasUnsaved = jumped && present.time >= jumped.time && jumpBetween(jumped, present) <= TRUST_AFTER_MS;
  const first = hasUnsaved ? jumped : present;
  if (!jump || present.time - first.time >= TRUST_AFTER_MS) return { now: present.time, trust: { trusted: present } };
  return { now: present.time - Math.max(0, jump), trust: { trusted, jumped: first } };
}
