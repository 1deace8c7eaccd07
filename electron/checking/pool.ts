import { availableParallelism } from 'node:os';
import type { Call } from '../platform/threads/calls.ts';
import { createThread } from '../platform/threads/thread.ts';
import { createPieceChecker, type PieceChecker, type SchemaSetSource } from './worker/piece-checker.ts';

/** Each worker holds its own copy of the schemas, so more of them would cost more memory than they save time. */
const MAX_WORKERS = 4;
/** Enough that a worker does not run dry while this thread reads batches of its own. */
const QUEUED_PER_WORKER = 8;

export interface Pool {
  /** Whether every worker has all the work that it needs, so that this thread should do some. */
  isBusy(): boolean;
  /** Does the work on this thread. */
  local: PieceChecker;
  /** Calls the least busy worker. Each is started at first need. */
  call: Call<PieceChecker>;
  close(): Promise<void>;
}

export function createPool(schemaSet: SchemaSetSource): Pool {
  const workers = Array.from({ length: Math.max(1, Math.min(MAX_WORKERS, availableParallelism() - 1)) }, () => ({
    thread: createThread<PieceChecker>('piece-worker', { schemaSet }),
    calls: 0,
  }));
  return {
    isBusy: () => workers.every(({ calls }) => calls >= QUEUED_PER_WORKER),
    local: createPieceChecker(schemaSet),
    async close() {
      await Promise.all(workers.map(({ thread }) => thread.close()));
    },
    async call(name, ...parameters) {
      const worker = workers.reduce((best, next) => (next.calls < best.calls ? next : best));
      worker.calls++;
      try {
        return await worker.thread.call(name, ...parameters);
      } finally {
        worker.calls--;
      }
    },
  };
}
