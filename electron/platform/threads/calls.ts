import type { MessagePort, Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';

// biome-ignore lint/suspicious/noExplicitAny: each side's own type gives the parameters
export type Methods = Record<string, (...parameters: any[]) => unknown>;

type Result<Method> = Method extends (...parameters: never[]) => infer Returned ? Awaited<Returned> : never;

/** Calls a method on the other thread. Arguments and results are copied, so they must be plain data. */
export type Call<Remote extends Methods> = <Name extends keyof Remote & string>(
  name: Name,
  ...parameters: Parameters<Remote[Name]>
) => Promise<Result<Remote[Name]>>;

/** The part of birpc's message that holds what a method threw. Copying an error drops its codes. */
type RpcMessage = { e?: Error & { code?: unknown; errcode?: unknown }; codes?: object };

export interface Connection<Remote extends Methods> {
  call: Call<Remote>;
  /** Rejects the calls that still wait for an answer. */
  fail(error: Error): void;
}

/** Lets two threads call each other's methods. */
export function connect<Remote extends Methods>(port: MessagePort | Worker, local: Methods): Connection<Remote> {
  const rpc = createBirpc<Methods, Methods, false>(local, {
    post: (message) => port.postMessage(message),
    on: (listener) => void port.on('message', listener),
    serialize: ({ e, ...message }: RpcMessage) =>
      e ? { ...message, e, codes: { code: e.code, errcode: e.errcode } } : message,
    deserialize: ({ e, codes, ...message }: RpcMessage) =>
      e ? { ...message, e: Object.assign(new Error(e.message, { cause: e }), codes) } : message,
    // A result that cannot be copied rejects the call, and must not also end the answering thread.
    onGeneralError: (_error, answeredMethod) => answeredMethod !== undefined,
    // A large message takes longer than the default of a minute.
    timeout: -1,
    proxify: false,
  });
  return {
    call: rpc.$call as Call<Remote>,
    fail: (error) => rpc.$rejectPendingCalls(({ reject }) => reject(error)),
  };
}
