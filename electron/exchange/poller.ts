import type { Time } from '../../shared/base/time.ts';
import { MIN_INTERVAL_SECONDS } from '../../shared/base/time.ts';
import { Failure, problemOf } from './failure.ts';
import type { LinkState } from './link.ts';
import type { PollResult } from './pull/poll.ts';

/** Runs one poll at a time, and keeps the time of the next. */
export interface Poller {
  state: Readonly<LinkState & { nextPoll: Time }>;
  /** Polls outside the schedule, which does not lengthen the back-off. Joins the poll under way, if there is one. */
  run(): Promise<void>;
  runIfDue(now: Time): void;
  /** Brings the next poll as near as the shortest interval and the supplier's Retry-After allow. */
  hurry(): void;
  close(): Promise<void>;
}

const FIRST_RETRY_SECONDS = 30;
export const LAST_RETRY_SECONDS = 300;

/** The wait doubles with each failure in a row. */
export function secondsUntilNextPoll(intervalSeconds: number, failures: number): number {
  if (failures === 0) return intervalSeconds;
  const wait = Math.min(intervalSeconds, FIRST_RETRY_SECONDS) * 2 ** (failures - 1);
  return Math.min(wait, Math.max(intervalSeconds, LAST_RETRY_SECONDS));
}

export function createPoller(
  intervalSeconds: number,
  poll: (signal: AbortSignal) => Promise<PollResult>,
  onOwnFault: (error: unknown) => void,
): Poller {
  const state: LinkState & { nextPoll: Time } = { nextPoll: Date.now() };
  const stop = new AbortController();
  let running: Promise<void> | undefined;
  let failures = 0;
  let earliest = 0;
  let plannedAt = Date.now();

  /** Keeps the wait at its length when this computer's clock is set back. */
  function followClock(now: Time): void {
    const setBack = Math.max(0, plannedAt - now);
    state.nextPoll -= setBack;
    earliest -= setBack;
    plannedAt = now;
  }

  async function pollOnce(isDue: boolean): Promise<void> {
    const startedAt = Date.now();
    const keepsTurn = !isDue && failures > 0;
    let retryAt: Time | undefined;
    state.polling = true;
    try {
      const result = await poll(stop.signal);
      Object.assign(state, { failure: undefined, outOfSync: result.outOfSync, lastSuccess: Date.now() });
      failures = 0;
      retryAt = result.retryAt;
    } catch (error) {
      state.failure = problemOf(error);
      if (!keepsTurn) failures += 1;
      if (error instanceof Failure) retryAt = error.details.retryAt;
      else if (!stop.signal.aborted) onOwnFault(error);
    }
    const from = failures > 0 ? Date.now() : startedAt;
    earliest = Math.max(startedAt + MIN_INTERVAL_SECONDS * 1000, retryAt ?? 0);
    const next =
      keepsTurn && failures > 0 ? state.nextPoll : from + secondsUntilNextPoll(intervalSeconds, failures) * 1000;
    state.nextPoll = Math.max(next, earliest);
    state.polling = false;
    plannedAt = Math.max(startedAt, Date.now());
  }

  function run(isDue: boolean): Promise<void> {
    running ??= pollOnce(isDue).finally(() => {
      running = undefined;
    });
    return running;
  }

  return {
    state,
    run: () => run(false),
    runIfDue(now) {
      followClock(now);
      if (now >= state.nextPoll) void run(true);
    },
    hurry() {
      state.nextPoll = Math.min(state.nextPoll, Math.max(earliest, Date.now()));
    },
    async close() {
      stop.abort();
      await running;
    },
  };
}
