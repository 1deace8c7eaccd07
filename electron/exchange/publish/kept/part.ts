import type { Problem } from '../../../../shared/model/attempt.ts';
import { UserError } from '../../../platform/user-error.ts';
import { Failure } from '../../failure.ts';

const RETRY_MS = 5000;

/** Something that runs for as long as its settings stay the same, and is tried again if it could not be started. */
export class Part<Running extends object> {
  running: (Running & { close?(): Promise<void> }) | undefined;
  problem: Problem | undefined;
  #settings: string | undefined;
  #triedAt = 0;

  async keep(settings: unknown, start: () => Promise<Running>): Promise<void> {
    const json = JSON.stringify(settings);
    if (json === this.#settings && (this.running || performance.now() - this.#triedAt < RETRY_MS)) return;
    await this.close();
    [this.#settings, this.#triedAt] = [json, performance.now()];
    try {
      this.running = await start();
      this.problem = undefined;
    } catch (error) {
      const remedy = error instanceof UserError ? "Change the publication's settings." : 'It is tried again shortly.';
      this.problem = error instanceof Failure ? error.problem : { message: (error as Error).message, remedy };
    }
  }

  async close(): Promise<void> {
    const { running } = this;
    [this.running, this.#settings] = [undefined, undefined];
    await running?.close?.();
  }
}
