import { randomUUID } from 'node:crypto';
import type { Limits } from '../../shared/model/limits.ts';
import { explainStorageFault, isDamage } from '../store/faults.ts';
import { markDamaged } from '../store/prepare.ts';
import type { Call } from '../threads/calls.ts';
import { createThread } from '../threads/thread.ts';
import type { SchemaSet, SchemaSource } from './schema-source.ts';
import type { Ticket, Writer, WriterData, WriterHost } from './writer-worker.ts';

export interface TicketOptions {
  signal: AbortSignal;
  onProgress?(bytes: number): void;
  nextChunk?(): Promise<Uint8Array | undefined>;
}

/** This thread's end of the writer thread. */
export interface WriterLink {
  call: Call<Writer>;
  /** For a call that reports progress, pulls bytes or can be cancelled. */
  withTicket<Result>(options: TicketOptions, work: (ticket: Ticket) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

/** With a ceiling under 2 GiB, V8 lets the heap less than double between collections, not quadruple. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1536 };

export function linkWriter(data: WriterData, findSchema: SchemaSource, limits: () => Limits): WriterLink {
  const tickets = new Map<string, TicketOptions>();
  const sets = new Map<string, SchemaSet>();
  const host: WriterHost = {
    async chooseSchema(question) {
      const answer = await findSchema(question);
      if ('missing' in answer) return answer;
      const { name, fingerprint } = answer.set;
      sets.set(fingerprint, answer.set);
      return { name, fingerprint };
    },
    schemaSet: (fingerprint) => sets.get(fingerprint) as SchemaSet,
    nextChunk: async (id) => tickets.get(id)?.nextChunk?.(),
    progress: (id, bytes) => tickets.get(id)?.onProgress?.(bytes),
  };
  const thread = createThread<Writer>('writer-worker', host, { workerData: data, resourceLimits: RESOURCE_LIMITS });
  let isUsed = false;

  return {
    async call(name, ...parameters) {
      isUsed = true;
      try {
        return await thread.call(name, ...parameters);
      } catch (error) {
        if (isDamage(error)) markDamaged(data.databasePath);
        throw explainStorageFault(error, data.dataDir);
      }
    },
    async withTicket(options, work) {
      const { signal } = options;
      signal.throwIfAborted();
      const id = randomUUID();
      const cancel = (): void => void thread.call('cancel', id).catch(() => {});
      tickets.set(id, options);
      signal.addEventListener('abort', cancel);
      try {
        return await work({ id, limits: limits() });
      } catch (error) {
        signal.throwIfAborted();
        throw error;
      } finally {
        tickets.delete(id);
        signal.removeEventListener('abort', cancel);
      }
    },
    async close() {
      if (isUsed) await thread.call('close').catch(() => {});
      await thread.close();
    },
  };
}
