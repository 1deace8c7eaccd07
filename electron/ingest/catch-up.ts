import type { Log } from '../platform/log.ts';
import type { AppEvents } from '../platform/signal.ts';
import type { Storage } from './open-storage.ts';

/** Applies what another run left archived, and tells whether the records are complete. */
export interface CatchUp {
  /** Never rejects: a full disk must not keep the user from what is already stored. */
  run(): Promise<void>;
  ended(): Promise<void>;
  state(): 'running' | 'failed' | 'done';
}

export function createCatchUp({ maintenance }: Storage, events: AppEvents, log: Log): CatchUp {
  let state: ReturnType<CatchUp['state']> = 'done';
  let latest = Promise.resolve();

  function enter(next: typeof state): void {
    state = next;
    events.emit({ topic: 'settings' });
  }

  return {
    state: () => state,
    ended: () => latest,
    run() {
      enter('running');
      const ending: Promise<void> = maintenance
        .catchUp()
        .then(
          () => 'done' as const,
          (error: unknown) => {
            log.error('Archived messages could not be applied.', error);
            // A folder that cannot be written is reported as such, and is caught up with once it can.
            return maintenance.writeFault() ? 'done' : 'failed';
          },
        )
        .then((outcome) => void (latest === ending && enter(outcome)));
      latest = ending;
      return ending;
    },
  };
}
