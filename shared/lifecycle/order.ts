import type { KnownRecord } from './change.ts';

type Versioned = Pick<KnownRecord, 'version' | 'versionTime' | 'digest' | 'inherited'>;

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** Below, at or above zero; undefined unless both are numbers. */
export function compareVersions(a: string, b: string): number | undefined {
  if (!NUMBER.test(a) || !NUMBER.test(b)) return undefined;
  // Some suppliers use time stamps in nanoseconds, which a double cannot tell apart.
  return a.includes('.') || b.includes('.') ? Number(a) - Number(b) : Number(BigInt(a) - BigInt(b));
}

/** `changed`: version and version time tie, but the content differs, which counts as newer. */
export type Order = 'newer' | 'older' | 'changed' | 'same';

export function orderOf(record: Versioned, known: Versioned): Order {
  // NTIS sends version="" on every record, so the version time has to break the tie.
  const byTime =
    record.versionTime !== undefined && known.versionTime !== undefined ? record.versionTime - known.versionTime : 0;
  const difference = (record.version !== known.version && compareVersions(record.version, known.version)) || byTime;
  if (difference) return difference > 0 ? 'newer' : 'older';
  return record.digest === known.digest && record.inherited === known.inherited ? 'same' : 'changed';
}
