import { MINUTE, type Time } from '../../shared/base/time.ts';
import type { Retention } from '../../shared/model/limits.ts';
import { isDiskFull } from '../platform/storage-faults.ts';
import { UserError } from '../platform/user-error.ts';
import { readClock } from '../storage/archive/receipt.ts';
import type { DatabaseAccess } from '../storage/database/access.ts';
import { needsCorrecting, readRuns } from '../storage/database/clock.ts';
import { removeDueFiles } from '../storage/database/full-disk-clean-up.ts';
import { KEPT_NOTE, NO_SUPPLIER, readNote } from '../storage/database/notes.ts';
import { type ClockTrust, initialTrust, trustedTime } from '../storage/database/trusted-time.ts';
import { backlog } from './backlog.ts';
import type { IngestParts } from './deliveries.ts';
import type { Recovery } from './recovery.ts';

interface CleanUpParts extends Pick<IngestParts, 'dataDir' | 'archive' | 'database' | 'writer' | 'tasks' | 'events'> {
  access: DatabaseAccess;
  recovery: Recovery;
  retention(): Retention;
  keptSuppliers?(): string[];
  correctTimes(): Promise<void>;
}

export interface CleanUp {
  /** Ages are counted from `now`, or else from the clock as far as it can be trusted. */
  cleanUp(now?: Time): Promise<void>;
  /** Cleans up, unless that was done within the last minutes by any process. */
  cleanUpIfDue(): Promise<void>;
}

const CLEAN_UP_EVERY_MS = 10 * MINUTE;
const TRUST_NOTE = 'clock-trust';

export function createCleanUp(parts: CleanUpParts): CleanUp {
  const { dataDir, archive, database, writer, tasks, events, access, recovery, retention, correctTimes } = parts;
  /** Kept in memory too, since a full disk may keep it from being written to the database. */
  let triedAt = 0;

  const pendingBodies = (): Promise<string[]> => Array.fromAsync(backlog(archive, database), ({ sha256 }) => sha256);

  function readTime(): ReturnType<typeof trustedTime> {
    const present = readClock();
    const trust = readNote<ClockTrust>(database, NO_SUPPLIER, TRUST_NOTE) ?? initialTrust(readRuns(database), present);
    return trustedTime(trust, present);
  }

  /** Nothing is removed by age while the times of receipt are known to be wrong. */
  const limits = (): Retention =>
    needsCorrecting(database, readClock()) ? { ...retention(), days: Number.POSITIVE_INFINITY } : retention();

  async function removeDue(at: Time | undefined, isLowOnSpace: boolean): Promise<void> {
    await correctTimes();
    const { now, trust } = readTime();
    await writer.call('setNote', NO_SUPPLIER, 'cleaned-at', Date.now());
    await writer.call('setNote', NO_SUPPLIER, TRUST_NOTE, trust);
    await writer.call('setNote', NO_SUPPLIER, KEPT_NOTE, parts.keptSuppliers?.() ?? []);
    const hasRemovedRecords = await writer.call('cleanUp', limits(), at ?? now, await pendingBodies(), isLowOnSpace);
    if (hasRemovedRecords) events.emit({ topic: 'records-reset' });
    events.emit({ topic: 'messages' });
  }

  async function removeDueOnFullDisk(at: Time | undefined): Promise<void> {
    const startedAt = Date.now();
    const pending = new Set(await pendingBodies());
    const isPending = (sha256: string, storedAt: Time): boolean => pending.has(sha256) || storedAt > startedAt;
    await removeDueFiles(database, archive, limits(), at ?? readTime().now, isPending);
    if (access.readOnlyCause) await recovery.reopen();
    if (access.readOnlyCause) throw stillFull();
    try {
      await removeDue(at, true);
      access.clearDiskFull();
    } catch (error) {
      throw isDiskFull(error) ? stillFull() : error;
    }
  }

  const stillFull = (): UserError =>
    new UserError(
      `The disk that holds ${dataDir} is still full: too little is past the limits to make room. Lower the limits ` +
        'in the storage settings and clean up again, or free space elsewhere on that disk.',
      409,
    );

  async function run(at: Time | undefined): Promise<void> {
    triedAt = Date.now();
    try {
      await recovery.requireWritable();
      if (access.fault() !== 'full') return await removeDue(at, false);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
    await recovery.runExclusive(() => removeDueOnFullDisk(at));
  }

  const cleanUp = (at?: Time): Promise<void> => tasks.run('Cleaning up', () => run(at));

  return {
    cleanUp,
    async cleanUpIfDue() {
      if (access.readOnlyCause === 'read-only') return;
      const lastTimes = [triedAt, readNote<Time>(database, NO_SUPPLIER, 'cleaned-at') ?? 0];
      if (lastTimes.every((time) => Math.abs(Date.now() - time) >= CLEAN_UP_EVERY_MS)) await cleanUp();
    },
  };
}
