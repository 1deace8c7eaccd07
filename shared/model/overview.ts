import type { Time } from '../base/time.ts';
import type { Problem } from './attempt.ts';
import type { Doubt } from './doubt.ts';
import type { Supplier } from './supplier.ts';

/** `waiting`: nothing has come yet. `stale`: in doubt. `static`: opened from files, so nothing more is expected. */
export type Health = 'ok' | 'waiting' | 'failing' | 'stale' | 'paused' | 'static';

export interface AddressOverview extends Pick<SupplierOverview, 'health' | 'problem' | 'lastSuccess' | 'nextPoll'> {
  /** Null for the main one. */
  name: string | null;
}

export interface SupplierOverview {
  supplier: Supplier;
  /** That of its worst address. */
  health: Health;
  /** The main one first. */
  addresses: AddressOverview[];
  /** There is a doubt, so the supplier's records are possibly stale. */
  outOfSync: boolean;
  doubts: Doubt[];
  /** Those that still hold, but that the user has accepted. */
  acceptedDoubts: Doubt[];
  /** Why it is failing or in doubt, in plain words. */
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

/** The name for the state of a supplier that is `stale`. */
export const stateOfDoubt = ({ doubts: [first] }: Pick<SupplierOverview, 'doubts'>): string =>
  first?.cause === 'out-of-sync' ? 'Out of sync' : 'In doubt';
