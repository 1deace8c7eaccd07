import { Worker, type WorkerOptions } from 'node:worker_threads';
import { type Call, type Connection, connect, type Methods } from './calls.ts';

export interface Thread<Remote extends Methods> {
  /** Starts the worker at first need, and again after it has died. */
  call: Call<Remote>;
  close(): Promise<void>;
}

const SOURCES = {
  'writer-worker': '../../ingest/writer/writer-worker.ts',
  'piece-worker': '../../checking/worker/piece-worker.ts',
};

function entryFile(name: keyof typeof SOURCES): URL {
  const here = import.meta.url;
  return new URL(here.endsWith('.ts') ? SOURCES[name] : `${name}.js`, here);
}

export function createThread<Remote extends Methods>(
  name: keyof typeof SOURCES,
  local: Methods,
  options: WorkerOptions,
): Thread<Remote> {
  let running: { worker: Worker; connection: Connection<Remote> } | undefined;
  let closed = false;

  function start(): Connection<Remote> {
    const worker = new Worker(entryFile(name), options);
    const connection = connect<Remote>(worker, local);
    let reason = 'it stopped without a word';
    worker.on('error', (error: Error) => {
      reason = error.message;
    });
    worker.on('exit', () => {
      running = undefined;
      connection.fail(new Error(closed ? 'The program is closing.' : `A worker thread died: ${reason}.`));
    });
    running = { worker, connection };
    return connection;
  }

  return {
    async call(method, ...parameters) {
      if (closed) throw new Error('The program is closing.');
      return await (running?.connection ?? start()).call(method, ...parameters);
    },
    async close() {
      closed = true;
      await running?.worker.terminate();
    },
  };
}
