import type { MessagePort, Worker } from 'node:worker_threads';

// biome-ignore lint/suspicious/noExplicitAny: each side's own type gives the parameters
export type Methods = Record<string, (...parameters: any[]) => unknown>;

type Result<Method> = Method extends (...parameters: never[]) => infer Returned ? Awaited<Returned> : never;

/** Calls a method on the other thread. Arguments and results are copied, so they must be plain data. */
export type Call<Remote extends Methods> = <Name extends keyof Remote & string>(
  name: Name,
  ...parameters: Parameters<Remote[Name]>
) => Promise<Result<Remote[Name]>>;

type Letter =
  | { id: number; name: string; parameters: unknown[] }
  | { id: number; result: unknown }
  | { id: number; error: Error; codes: object };

export interface Connection<Remote extends Methods> {
  call: Call<Remote>;
  /** Rejects the calls that still wait for an answer. */
  fail(error: Error): void;
}

/** Lets two threads call each other's methods. */
export function connect<Remote extends Methods>(port: MessagePort | Worker, local: Methods): Connection<Remote> {
  const waiting = new Map<number, PromiseWithResolvers<never>>();
  let lastId = 0;

  async function answer(id: number, name: string, parameters: unknown[]): Promise<void> {
    try {
      port.postMessage({ id, result: await local[name]?.(...parameters) });
    } catch (error) {
      // Copying an error drops the fields that say what kind it is.
      const { code, errcode } = error as { code?: unknown; errcode?: unknown };
      port.postMessage({ id, error, codes: { code, errcode } });
    }
  }

  port.on('message', (letter: Letter) => {
    if ('name' in letter) return answer(letter.id, letter.name, letter.parameters);
    const caller = waiting.get(letter.id);
    waiting.delete(letter.id);
    if ('error' in letter)
      caller?.reject(Object.assign(new Error(letter.error.message, { cause: letter.error }), letter.codes));
    else caller?.resolve(letter.result as never);
    return undefined;
  });

  return {
    call(name, ...parameters) {
      const caller = Promise.withResolvers<never>();
      port.postMessage({ id: ++lastId, name, parameters });
      waiting.set(lastId, caller);
      return caller.promise;
    },
    fail(error) {
      for (const caller of waiting.values()) caller.reject(error);
      waiting.clear();
    },
  };
}
