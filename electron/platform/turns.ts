/** Runs each supplier's work one piece at a time, in the order given, and different suppliers' side by side. */
export class Turns {
  readonly #last = new Map<string, Promise<unknown>>();

  take<Result>(supplierId: string, work: () => Promise<Result>): Promise<Result> {
    const turn = (this.#last.get(supplierId) ?? Promise.resolve()).then(work);
    const done = turn.catch(() => {});
    this.#last.set(supplierId, done);
    done.then(() => this.#last.get(supplierId) === done && this.#last.delete(supplierId));
    return turn;
  }

  async idle(): Promise<void> {
    await Promise.all(this.#last.values());
  }
}
