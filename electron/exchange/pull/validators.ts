import type { Time } from '../../../shared/base/time.ts';

/** What makes the next request conditional. */
export interface Validators {
  etag?: string;
  lastModified?: string;
  /** When they came with content. */
  receivedAt?: Time;
  /** How many answers in a row have said since then that there is nothing new. */
  unchanged?: number;
}

/** How far two clocks may differ before one of them counts as wrong. */
export const CLOCK_SLACK_MS = 5 * 60_000;
const MAX_UNCHANGED = 20;
const MAX_UNCHANGED_MS = 3600_000;

/** Every field is named, so that spreading it over a position clears that position's. */
export const NO_VALIDATORS: Validators = {
  etag: undefined,
  lastModified: undefined,
  receivedAt: undefined,
  unchanged: undefined,
};

/** By the `Date` of an answer, or where there is none by our own clock. */
export function isFromFuture(lastModified: string | undefined, date: string | undefined, slackMs = 0): boolean {
  const answered = Date.parse(date ?? '');
  const latest = Number.isNaN(answered) ? Date.now() + CLOCK_SLACK_MS : answered + slackMs;
  return Date.parse(lastModified ?? '') > latest;
}

/** A file server that is sent a time from the future answers 304 until that time has come. */
export function validatorsOf({ etag, date, 'last-modified': lastModified }: Record<string, string>): Validators {
  return {
    ...NO_VALIDATORS,
    etag,
    lastModified: isFromFuture(lastModified, date) ? undefined : lastModified,
    receivedAt: Date.now(),
  };
}

export function afterUnchanged({ etag, lastModified, receivedAt, unchanged = 0 }: Validators): Validators {
  return { etag, lastModified, receivedAt, unchanged: unchanged + 1 };
}

/** Wrong validators can cause a wrong 304, so a long run of them is checked by a request without any. */
export function needsPlainRequest({ receivedAt, unchanged = 0 }: Validators, now: Time): boolean {
  if (receivedAt === undefined || unchanged >= MAX_UNCHANGED) return true;
  return unchanged > 0 && Math.abs(now - receivedAt) >= MAX_UNCHANGED_MS;
}

export function conditionalHeaders({ etag, lastModified }: Validators): Record<string, string> {
  return { ...(etag && { 'if-none-match': etag }), ...(lastModified && { 'if-modified-since': lastModified }) };
}
