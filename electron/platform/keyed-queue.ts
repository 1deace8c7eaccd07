import pLimit, { type LimitFunction } from 'p-limit';

/** Runs the work of one key in order, and that of different keys side by side. */
export class KeyedQueue {
  readonly #queues = new Map<string, LimitFunction>();

  run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const enqueue = this.#queues.get(key) ?? pLimit(1);
    this.#queues.set(key, enqueue);
    return enqueue(work);
  }

  /** Resolves when the work queued so far has ended. */
  async idle(): Promise<void> {
    await Promise.all(this.#queues.values().map((enqueue) => enqueue(() => {})));
  }
}
