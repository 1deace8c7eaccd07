import type { SettingsFile } from '../config/settings-file.ts';
import type { Log } from '../platform/log.ts';
import type { AppEvents } from '../platform/signal.ts';
import type { Store } from '../storage/store.ts';
import type { StoreMaintenance } from './open-storage.ts';

const EXTERNAL_WRITES_POLL_MS = 1000;
const RECHECK_EVERY_MS = 2000;
const MAINTAIN_EVERY_MS = 60_000;

type Needs = { store: Store; events: AppEvents; maintenance: StoreMaintenance; settings: SettingsFile; log: Log };

/** What a long-running process does between deliveries. The function returned stops it. */
export function startBackgroundJobs({ store, events, maintenance, settings, log }: Needs): () => void {
  let seen: { cursor?: number; message?: string } = {};
  let isVerified = false;

  function report(error: unknown): void {
    maintenance.reportError(error);
    log.error('The maintenance of the store failed.', error);
  }

  // The command line may write to the same folder without notifying this process.
  function pollForExternalWrites(): void {
    try {
      const now = { cursor: store.records.cursor(), message: store.messages.list({ limit: 1 })[0]?.id };
      if (now.cursor !== seen.cursor) events.emit({ topic: 'records' });
      if (now.message !== seen.message) for (const topic of ['messages', 'items'] as const) events.emit({ topic });
      seen = now;
    } catch (error) {
      maintenance.reportError(error);
    }
  }

  async function maintain(): Promise<void> {
    await maintenance.correctTimes();
    await maintenance.cleanUpIfDue();
    if (!isVerified) await maintenance.verify();
    isVerified = true;
  }

  async function recheck(): Promise<void> {
    await settings.retrySave();
    await maintenance.recheck();
  }

  /** Skips a run while the previous one is still going. */
  function repeat(work: () => Promise<void>, everyMs: number): NodeJS.Timeout {
    let isBusy = false;
    return setInterval(async () => {
      if (isBusy) return;
      isBusy = true;
      await work().catch(report);
      isBusy = false;
    }, everyMs);
  }

  const timers = [
    setInterval(pollForExternalWrites, EXTERNAL_WRITES_POLL_MS),
    repeat(recheck, RECHECK_EVERY_MS),
    repeat(maintain, MAINTAIN_EVERY_MS),
  ];
  return () => timers.forEach(clearInterval);
}
