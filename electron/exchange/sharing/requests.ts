import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { z } from 'zod';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';

const CHECK_EVERY_MS = 100;
/** An older request is dropped: the user did not accept doubts that arose since. */
const EXPIRY_MS = 30_000;

const requestSchema = z.object({ action: z.enum(['poll', 'mark-in-sync', 'reopen']), supplierId: z.string() });
export type PollingRequest = z.infer<typeof requestSchema>;

/** What other processes ask of the one that polls. Each request is a file, which is removed when it is done. */
export interface Requests {
  /** Resolves to whether it was done before `keepWaiting` turned false. */
  send(request: PollingRequest, keepWaiting: () => boolean): Promise<boolean>;
  /** Starts on each new request. */
  serve(handle: (request: PollingRequest) => Promise<void>): Promise<void>;
}

export function openRequests(folder: string, log: Log): Requests {
  const begun = new Set<string>();

  async function answer(path: string, handle: (request: PollingRequest) => Promise<void>): Promise<void> {
    begun.add(path);
    try {
      const request = readJsonFile(path, requestSchema.extend({ at: z.number() }));
      if (request && Math.abs(Date.now() - request.at) < EXPIRY_MS) await handle(request);
    } finally {
      await rm(path, { force: true });
      begun.delete(path);
    }
  }

  return {
    async send(request, keepWaiting) {
      const path = join(folder, `${randomUUID()}.json`);
      await writeJsonFile(path, { ...request, at: Date.now() });
      while (existsSync(path) && keepWaiting()) await wait(CHECK_EVERY_MS);
      const isDone = !existsSync(path);
      await rm(path, { force: true });
      return isDone;
    },
    async serve(handle) {
      for (const name of await readdir(folder).catch(() => [])) {
        const path = join(folder, name);
        if (!name.endsWith('.json') || begun.has(path)) continue;
        answer(path, handle).catch((error) => log.error("Another process's request failed.", error));
      }
    },
  };
}
