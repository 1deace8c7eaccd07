import pLimit from 'p-limit';
import { isDiskFull, type WriteFault, writeFaultError } from '../platform/storage-faults.ts';
import type { DatabaseAccess } from '../storage/database/access.ts';
import type { IngestParts } from './deliveries.ts';

interface RecoveryParts extends Pick<IngestParts, 'dataDir' | 'writer' | 'events'> {
  access: DatabaseAccess;
  /** Applies what is archived but not applied. */
  catchUp(): Promise<void>;
}

/** Keeps a store readable while it cannot be written, and takes up writing when it can. */
export interface Recovery {
  /** Applies the backlog. On a full disk it uses a copy of the database, so that reads are still up to date. */
  catchUp(): Promise<void>;
  /** Checks whether the folder can be written again, or has been written by another process. */
  recheck(): Promise<void>;
  /** Rejects with the cause while the store is open for reading only. */
  requireWritable(): Promise<void>;
  /** Runs work that stops the writer or reopens the database, and catches up afterwards. */
  runExclusive(work: () => Promise<void>): Promise<void>;
  /** Call within `runExclusive`. Opens the database for writing, if it can. */
  reopen(): Promise<void>;
}

export function createRecovery({ dataDir, access, writer, events, catchUp }: RecoveryParts): Recovery {
  const enqueue = pLimit(1);
  let announced: WriteFault | undefined = access.fault();

  async function catchUpOrCopy(): Promise<void> {
    try {
      await catchUp();
    } catch (error) {
      if (!isDiskFull(error) || access.readOnlyCause) throw error;
      await writer.stop();
      access.useCopy();
      await catchUp();
    }
  }

  function announce(): void {
    const fault = access.fault();
    if (fault !== announced) events.emit({ topic: 'settings' });
    announced = fault;
  }

  async function thenCatchUp(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      await catchUpOrCopy().finally(() => {
        for (const topic of ['records-reset', 'items', 'messages', 'attempts'] as const) events.emit({ topic });
        announce();
      });
    }
  }

  async function reopen(): Promise<void> {
    await writer.stop();
    access.reopen();
  }

  async function recheck(): Promise<void> {
    if (access.readOnlyCause) {
      if (access.mayHaveRecovered() || access.isBehind()) await thenCatchUp(reopen);
    } else if (access.mayHaveRecovered()) {
      access.clearDiskFull();
      await catchUp();
    }
  }

  return {
    catchUp: () => enqueue(catchUpOrCopy),
    recheck: () => enqueue(recheck).finally(announce),
    reopen,
    runExclusive: (work) => enqueue(() => thenCatchUp(work)),
    async requireWritable() {
      await enqueue(async () => access.readOnlyCause && recheck());
      if (access.readOnlyCause) throw writeFaultError(access.readOnlyCause, dataDir);
    },
  };
}
