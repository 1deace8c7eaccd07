import { availableParallelism } from 'node:os';
import type { Call } from '../threads/calls.ts';
import { createThread } from '../threads/thread.ts';
import type { PieceWorker, PieceWorkerHost } from './piece-worker.ts';

/** Each worker holds its own copy of the schemas, so more of them would cost more memory than they save time. */
const MAX_WORKERS = 4;
/** Batches die young. A young generation that holds a few of them keeps them out of the slow collector. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: Number(process.env.YG ?? 12) };

export interface Pool {
  size: number;
  /** Calls the least busy worker. A second one starts only when the first is busy. */
  call: Call<PieceWorker>;
}

export function createPool(host: PieceWorkerHost): Pool {
  const workers = Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, () => ({
    thread: createThread<PieceWorker>('piece-worker', host, { resourceLimits: RESOURCE_LIMITS }),
    calls: 0,
  }));
  return {
    size: workers.length,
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
