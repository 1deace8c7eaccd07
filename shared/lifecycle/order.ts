import { MINUTE, type Time } from '../base/time.ts';
import type { KnownRecord } from './change.ts';

export type Versioned = Pick<
  KnownRecord,
  'version' | 'versionTime' | 'digest' | 'inherited' | 'publishedAt' | 'restarted'
>;

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** A time that is further than this ahead of what it is compared with is taken for a mistake. */
export const FAR_AHEAD_MS = 15 * MINUTE;

/** Below, at or above zero; undefined unless both are numbers. */
export function compareVersions(a: string, b: string): number | undefined {
  if (!NUMBER.test(a) || !NUMBER.test(b)) return undefined;
  // Some suppliers use time stamps in nanoseconds, which a double cannot tell apart.
  return a.includes('.') || b.includes('.') ? Number(a) - Number(b) : Number(BigInt(a) - BigInt(b));
}

const difference = (a: Time | undefined, b: Time | undefined): number =>
  a === undefined || b === undefined ? 0 : a - b;

/** A version time after its own publication is wrong, so the publication times decide the order instead. */
function compareTimes(record: Versioned, known: Versioned, now: Time): number {
  const byVersionTime = difference(record.versionTime, known.versionTime);
  if (!byVersionTime) return 0;
  const ahead = [record, known].filter(
    ({ versionTime, publishedAt = now }) => difference(versionTime, publishedAt) > MINUTE,
  );
  if (!ahead.length) return byVersionTime;
  // A publication time that never moves is the wrong one of the two, unless our own clock agrees with it.
  const isFuture = ahead.some(({ versionTime }) => difference(versionTime, now) > FAR_AHEAD_MS);
  return difference(record.publishedAt, known.publishedAt) || (isFuture ? 0 : byVersionTime);
}

/** `changed`: version and version time tie, but the content differs, which counts as newer. */
export type VersionOrder = 'newer' | 'older' | 'changed' | 'same';

export function orderOf(record: Versioned, known: Versioned, now: Time): VersionOrder {
  if (record.digest === known.digest && record.inherited === known.inherited) return 'same';
  const byNumber = (record.version !== known.version && compareVersions(record.version, known.version)) || 0;
  const byTime = compareTimes(record, known, now);
  // NTIS sends version="" on every record, and a counter may start again. Then the time has to decide.
  const timeDecides = byNumber === 0 || (byNumber < 0 ? byTime > 0 : known.restarted && byTime < 0);
  const order = timeDecides ? byTime : byNumber;
  if (order) return order > 0 ? 'newer' : 'older';
  return 'changed';
}
