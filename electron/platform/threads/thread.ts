import { Worker } from 'node:worker_threads';
import { type Call, type Connection, connect, type Methods } from './calls.ts';
import { HEAP_LIMITS } from './tuning.ts';

export interface Thread<Remote extends Methods> {
  /** Starts the worker at first need, and again after it has died. */
  call: Call<Remote>;
  start(): void;
  close(): Promise<void>;
}

type ThreadName = 'writer-worker' | 'piece-worker';

const SOURCES: Record<ThreadName, string> = {
  'writer-worker': '../../ingest/writer/writer-worker.ts',
  'piece-worker': '../../checking/worker/piece-worker.ts',
};

function newWorker(name: ThreadName): Worker {
  const here = import.meta.url;
  return new Worker(new URL(here.endsWith('.ts') ? SOURCES[name] : `${name}.js`, here), {
    resourceLimits: HEAP_LIMITS,
  });
}

const startedEarly = new Map<ThreadName, Worker>();

/** Lets a thread load its code while this one loads its own. The next thread of that name takes it over. */
export function startEarly(name: ThreadName): void {
  const worker = newWorker(name);
  // Whatever is wrong shows again in the one that is started in its place.
  worker.on('error', () => {}).on('exit', () => startedEarly.delete(name));
  worker.unref();
  startedEarly.set(name, worker);
}

/** `setup` is the worker's first message. */
export function createThread<Remote extends Methods>(name: ThreadName, local: Methods, setup?: object): Thread<Remote> {
  let running: { worker: Worker; connection: Connection<Remote> } | undefined;
  let closed = false;

  function start(): Connection<Remote> {
    const worker = startedEarly.get(name) ?? newWorker(name);
    startedEarly.delete(name);
    worker.ref();
    if (setup) worker.postMessage(setup);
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
    start() {
      if (!running && !closed) start();
    },
    async close() {
      closed = true;
      await running?.worker.terminate();
    },
  };
}
