import type { Problem } from './attempt.ts';
import type { Time } from './record.ts';
import type { Supplier } from './supplier.ts';

/** `waiting`: nothing has come yet. `stale`: out of sync. `static`: opened from files, so nothing more is expected. */
export type Health = 'ok' | 'waiting' | 'failing' | 'stale' | 'paused' | 'static';

export interface SupplierOverview {
  supplier: Supplier;
  health: Health;
  /** Changes may have been missed, so the supplier's records are possibly stale. */
  outOfSync: boolean;
  /** Why it is failing or out of sync, in plain words. */
  problem: Problem['message'] | null;
  remedy: Problem['remedy'] | null;
  /** Why its messages do not reach the `saveTo` folder. Receiving goes on, so this is no part of its health. */
  savingProblem: Problem | null;
  lastSuccess: Time | null;
  nextPoll: Time | null;
  polling: boolean;
  liveRecords: number;
  /** For files from the past: their latest publication time, as of which the records are shown. */
  frozenAt: Time | null;
  /** The address to hand to a supplier that pushes. */
  pushUrl: string | null;
}
