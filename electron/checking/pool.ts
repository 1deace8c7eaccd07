import { availableParallelism } from 'node:os';
import type { Call, Methods } from '../platform/threads/calls.ts';
import { createThread } from '../platform/threads/thread.ts';
import { createPieceChecker, type PieceChecker, type SchemaSetSource } from './worker/piece-checker.ts';
import { BATCH_BYTES, type Batch, bytesIn } from './worker/read-batch.ts';

/** Each worker holds its own copy of the schemas, so more of them would cost more memory than they save time. */
const MAX_WORKERS = 4;
/** Starting a worker, and waking one, pays only for a larger message. */
const LARGE_BYTES = BATCH_BYTES / 2;
/** Enough that a worker does not run dry while this thread reads batches of its own, or writes to the store. */
const QUEUED_BYTES_PER_WORKER = 12 * BATCH_BYTES;

export interface Pool {
  /** Whether every worker has all the work that it needs, so that this thread should do some. */
  isBusy(): boolean;
  /** For work on a message of which so much has come: `call`, or the same on this thread. */
  callFor(messageBytes: number): Call<PieceChecker>;
  /** Starts a worker now if such a message will need one. */
  warmUpFor(messageBytes: number): void;
  /** Calls the least busy worker. Each is started at first need. */
  call: Call<PieceChecker>;
  close(): Promise<void>;
}

export function createPool(schemaSet: SchemaSetSource): Pool {
  const workers = Array.from({ length: Math.max(1, Math.min(MAX_WORKERS, availableParallelism() - 1)) }, () => ({
    thread: createThread<PieceChecker>('piece-worker', { schemaSet }),
    bytes: 0,
  }));
  const local: Methods = createPieceChecker(schemaSet);
  const callHere = ((name, ...parameters) => local[name]?.(...parameters)) as Call<PieceChecker>;
  const pool: Pool = {
    isBusy: () => workers.every(({ bytes }) => bytes >= QUEUED_BYTES_PER_WORKER),
    callFor: (messageBytes) => (messageBytes > LARGE_BYTES && !pool.isBusy() ? pool.call : callHere),
    warmUpFor(messageBytes) {
      if (messageBytes > LARGE_BYTES) workers[0]?.thread.start();
    },
    async close() {
      await Promise.all(workers.map(({ thread }) => thread.close()));
    },
    async call(name, ...parameters) {
      const worker = workers.reduce((best, next) => (next.bytes < best.bytes ? next : best));
      const bytes = name === 'readBatch' ? bytesIn(parameters[0] as Batch) : 0;
      worker.bytes += bytes;
      try {
        return await worker.thread.call(name, ...parameters);
      } finally {
        worker.bytes -= bytes;
      }
    },
  };
  return pool;
}
