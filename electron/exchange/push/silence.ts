import { MINUTE, type Time } from '../../../shared/base/time.ts';
import { span } from '../../../shared/base/wording.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import { GRACE } from './sync.ts';

/** Often enough that a report can tell a long silence from a receiver that was stopped. */
const REPEAT_MS = 5 * MINUTE;

export interface SilenceLog {
  /** Counts from now: something came, or nothing could have. */
  restart(): void;
  tick(now: Time): void;
  /** The receiver stops. */
  close(): void;
}

/** Enters it in the exchange log when a supplier that is to send keep-alives sends nothing. */
export function logSilences(keepAliveSeconds: number | undefined, log: (attempt: Attempt) => void): SilenceLog {
  let since = Date.now();
  let loggedAt: Time | undefined;

  function enter(at: Time, now: Time): void {
    loggedAt = now;
    log({
      at,
      direction: 'push',
      ok: false,
      durationMs: now - at,
      request: { method: '', url: 'no push', headers: {} },
      result: `Silence: nothing was pushed, although a message or keep-alive is due every ${span((keepAliveSeconds ?? 0) * 1000)}.`,
      remedy: 'Ask the supplier whether it can reach this computer.',
    });
  }

  return {
    restart() {
      since = Date.now();
      loggedAt = undefined;
    },
    tick(now) {
      if (!keepAliveSeconds) return;
      since = Math.min(since, now);
      if (loggedAt !== undefined) {
        if (Math.abs(now - loggedAt) >= REPEAT_MS) enter(Math.min(loggedAt, now), now);
      } else if (now - since > keepAliveSeconds * 1000 * GRACE) enter(since + keepAliveSeconds * 1000, now);
    },
    close() {
      if (loggedAt !== undefined && loggedAt < Date.now()) enter(loggedAt, Date.now());
    },
  };
}
