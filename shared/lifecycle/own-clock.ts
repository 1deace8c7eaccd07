import type { Time } from '../base/time.ts';

export interface ClockReading {
  time: Time;
  /** The time less the computer's uptime. It stays the same until the clock is set or the computer restarts. */
  bootedAt?: Time;
}

/** Messages in a row during which this computer's clock was not set. */
export interface ClockRun extends Pick<ClockReading, 'bootedAt'> {
  firstId: string;
  lastId: string;
  /** The first and last time of receipt, as the clock read them. */
  from: Time;
  to: Time;
  messages: number;
  /** What has been added to its times of receipt, to put them in the order of receipt. */
  shift: number;
}

type Span = Pick<ClockRun, 'from' | 'to' | 'bootedAt' | 'messages'>;

/** The uptime is coarse on some systems, and a time service moves the clock a little. */
export const CLOCK_JITTER_MS = 5000;
const MAX_RUNS = 50;

const isSameClock = (a: Pick<Span, 'bootedAt'>, b: Pick<Span, 'bootedAt'>): boolean =>
  a.bootedAt === undefined || b.bootedAt === undefined
    ? a.bootedAt === b.bootedAt
    : Math.abs(a.bootedAt - b.bootedAt) <= CLOCK_JITTER_MS;

/** Adds a message to its run. It may be stored after one that came later, so that need not be the last run. */
export function withMessage(runs: ClockRun[], id: string, { time, bootedAt }: ClockReading): ClockRun[] {
  const index = runs.findLastIndex(({ firstId }) => firstId <= id);
  const [before, after] = [runs[index], runs[index + 1]];
  const own = [before, after].find(
    (run) => run && (isSameClock(run, { bootedAt }) || (run === before && id < run.lastId)),
  );
  if (!own) {
    const run = { firstId: id, lastId: id, from: time, to: time, bootedAt, messages: 1, shift: 0 };
    return runs.toSpliced(index + 1, 0, run).slice(-MAX_RUNS);
  }
  return runs.with(runs.indexOf(own), {
    ...own,
    firstId: id < own.firstId ? id : own.firstId,
    lastId: id > own.lastId ? id : own.lastId,
    from: Math.min(own.from, time),
    to: Math.max(own.to, time),
    messages: own.messages + 1,
  });
}

/** Trusts the current clock, then runs with the same boot time, then the longer runs, as far as their order fits. */
function trustedSpans(spans: Span[], present: Span): Set<Span> {
  const weight = (span: Span): number => (isSameClock(span, present) ? Number.MAX_SAFE_INTEGER : span.messages);
  const trusted = new Set([present]);
  const places = new Map(spans.map((span, place) => [span, place]));
  const fit = (a: Span, b: Span): boolean =>
    (places.get(a) as number) < (places.get(b) as number) ? a.to <= b.from + CLOCK_JITTER_MS : fit(b, a);
  for (const span of spans.slice(0, -1).sort((a, b) => weight(b) - weight(a))) {
    if ([...trusted].every((other) => fit(span, other))) trusted.add(span);
  }
  return trusted;
}

/** By how much the clock was set between two spans. Unknown across a restart, where the uptime begins again. */
function stepBetween(earlier: Span, later: Span): number | undefined {
  if (earlier.bootedAt === undefined || later.bootedAt === undefined) return undefined;
  const hasRunOn = later.from - later.bootedAt >= earlier.to - earlier.bootedAt - CLOCK_JITTER_MS;
  return hasRunOn ? later.bootedAt - earlier.bootedAt : undefined;
}

/**
 * Gives each run the shift that puts all times in the order of receipt, and none after the present. Times that
 * contradict nothing stay as they were read. Shifts follow from the readings alone, so a wrong one is undone later.
 */
export function withShifts(runs: ClockRun[], { time, bootedAt }: ClockReading): ClockRun[] {
  const present: Span = { from: time, to: time, bootedAt, messages: 0 };
  const spans = [...runs, present];
  const trusted = trustedSpans(spans, present);
  let next = { ...present, shift: 0 };
  const shifted = runs.toReversed().map((run) => {
    const room = next.from + next.shift - run.to;
    let shift = room < -CLOCK_JITTER_MS ? room - 1 : 0;
    if (!trusted.has(run)) {
      const earliest = runs.slice(0, runs.indexOf(run)).findLast((other) => trusted.has(other))?.to;
      const step = stepBetween(run, next);
      const measured = step === undefined ? 0 : step + next.shift;
      shift = Math.min(Math.max(measured, (earliest ?? Number.NEGATIVE_INFINITY) + 1 - run.from), room - 1);
    }
    next = { ...run, shift };
    return { ...run, shift };
  });
  return shifted.reverse();
}
