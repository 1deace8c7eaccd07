import { availableParallelism } from 'node:os';
import type { Call } from '../platform/threads/calls.ts';
import { createThread } from '../platform/threads/thread.ts';
import { createPieceChecker, type PieceChecker, type SchemaSetSource } from './worker/piece-checker.ts';

/** Each worker holds its own copy of the schemas, so more of them would cost more memory than they save time. */
const MAX_WORKERS = 4;
/** A piece's tree dies before the next is built, so a larger heap would only take memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 1536 };

export interface Pool {
  size: number;
  /** Does the work on this thread. */
  local: PieceChecker;
  /** Calls the least busy worker. Each is started at first need. */
  call: Call<PieceChecker>;
}

export function createPool(schemaSet: SchemaSetSource): Pool {
  const workers = Array.from({ length: Math.min(MAX_WORKERS, availableParallelism()) }, () => ({
    thread: createThread<PieceChecker>('piece-worker', { schemaSet }, { resourceLimits: RESOURCE_LIMITS }),
    calls: 0,
  }));
  return {
    size: workers.length,
    local: createPieceChecker(schemaSet),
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
