import { randomUUID } from 'node:crypto';
import type { Limits } from '../../shared/model/limits.ts';
import { explainStorageFault } from '../platform/storage-faults.ts';
import type { Call } from '../platform/threads/calls.ts';
import { createThread, type Thread } from '../platform/threads/thread.ts';
import { type SchemaSource, schemaChooser } from '../reference/schemas/schema-source.ts';
import type { CallHandle, Writer, WriterData, WriterHost } from './writer/writer-worker.ts';

export interface CallOptions {
  signal: AbortSignal;
  onProgress?(bytes: number): void;
  nextChunk?(): Promise<Uint8Array | undefined>;
}

/** This thread's end of the writer thread. */
export interface WriterLink {
  call: Call<Writer>;
  /** For a call that reports progress, pulls bytes or can be cancelled. */
  withHandle<Result>(options: CallOptions, work: (handle: CallHandle) => Promise<Result>): Promise<Result>;
  /** Ends the thread. The next call starts another, on the database of that moment. */
  stop(): Promise<void>;
  close(): Promise<void>;
}

interface WriterSetup extends Omit<WriterData, 'databasePath'> {
  databasePath(): string;
  findSchema: SchemaSource;
  limits(): Limits;
  onError(error: unknown): void;
}

export function linkWriter({ databasePath, findSchema, limits, onError, ...data }: WriterSetup): WriterLink {
  const openCalls = new Map<string, CallOptions>();
  const host: WriterHost = {
    ...schemaChooser(findSchema),
    nextChunk: async (id) => openCalls.get(id)?.nextChunk?.(),
    progress: (id, bytes) => openCalls.get(id)?.onProgress?.(bytes),
  };
  let thread: Thread<Writer> | undefined;
  let isClosed = false;

  function started(): Thread<Writer> {
    if (isClosed) throw new Error('The program is closing.');
    thread ??= createThread<Writer>('writer-worker', host, {
      ...data,
      databasePath: databasePath(),
    } satisfies WriterData);
    return thread;
  }

  async function stop(): Promise<void> {
    await thread?.call('close').catch(() => {});
    await thread?.close();
    thread = undefined;
  }

  return {
    stop,
    async call(name, ...parameters) {
      try {
        return await started().call(name, ...parameters);
      } catch (error) {
        onError(error);
        throw explainStorageFault(error, data.dataDir);
      }
    },
    async withHandle(options, work) {
      const { signal } = options;
      signal.throwIfAborted();
      const id = randomUUID();
      const cancel = (): void => void thread?.call('cancel', id).catch(() => {});
      openCalls.set(id, options);
      signal.addEventListener('abort', cancel);
      try {
        return await work({ id, limits: limits() });
      } catch (error) {
        signal.throwIfAborted();
        throw error;
      } finally {
        openCalls.delete(id);
        signal.removeEventListener('abort', cancel);
      }
    },
    close() {
      isClosed = true;
      return stop();
    },
  };
}
