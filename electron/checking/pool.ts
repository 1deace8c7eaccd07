import { availableParallelism } from 'node:os';
import type { Call } from '../platform/threads/calls.ts';
import { createThread } from '../platform/threads/thread.ts';
import type { PieceWorker, PieceWorkerHost } from './worker/piece-worker.ts';

/** Each worker holds its own copy of the schemas, so more of them would cost more memory than they save time. */
const MAX_WORKERS = 4;
/** A piece's tree dies before the next is built, so a larger heap would only take memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 1536 };

export interface Pool {
  size: number;
  /** Calls the least busy worker. */
  call: Call<PieceWorker>;
  /** Takes one more worker into use if all are busy. Starting one pays only for a large batch. */
  grow(): void;
}

export function createPool(host: PieceWorkerHost): Pool {
  const workers = Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, () => ({
    thread: createThread<PieceWorker>('piece-worker', host, { resourceLimits: RESOURCE_LIMITS }),
    calls: 0,
  }));
  let inUse = workers.slice(0, 1);
  return {
    size: workers.length,
    grow() {
      if (inUse.every(({ calls }) => calls > 0)) inUse = workers.slice(0, inUse.length + 1);
    },
    async call(name, ...parameters) {
      const worker = inUse.reduce((best, next) => (next.calls < best.calls ? next : best));
      worker.calls++;
      try {
        return await worker.thread.call(name, ...parameters);
      } finally {
        worker.calls--;
      }
    },
  };
}
