import type { Time } from '../../shared/base/time.ts';
import type { Problem } from '../../shared/model/attempt.ts';

export interface LinkState {
  /** Why the last exchange failed. */
  failure?: Problem;
  outOfSync?: Problem;
  lastSuccess?: Time;
  nextPoll?: Time;
  polling?: boolean;
  pushUrl?: string;
}

/** The running connection with one supplier. It has no timer of its own: the exchange calls `tick`. */
export interface Link {
  state(): LinkState;
  tick(now: Time): void;
  /** Missing where there is nothing to poll. Never rejects: a failure shows in the state. */
  pollNow?(): Promise<void>;
  /** The computer has slept. */
  wake(): void;
  /** The user accepts the records despite the present doubts. */
  markInSync?(): void;
  close(): Promise<void>;
}
