import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import { tryOr } from '../../../shared/base/try-or.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { CatchUp } from '../../ingest/catch-up.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';
import type { AppEvents } from '../../platform/signal.ts';
import { UserError } from '../../platform/user-error.ts';
import type { Store } from '../../storage/store.ts';
import { type LinkState, linkStateSchema } from '../link.ts';
import { tryLock } from './lock.ts';
import { openRequests, type PollingRequest, type Requests } from './requests.ts';

const TRY_LOCK_EVERY_MS = 500;
const REPORT_EVERY_MS = 5000;
const SILENCE_MS = 30_000;
/** The last report stays valid this long after its process has ended, so that a quick takeover raises no alert. */
const TAKEOVER_MS = 3000;

const reportSchema = z.object({ at: z.number(), states: z.record(z.string(), linkStateSchema) });

const SILENT: Problem = {
  message: 'The other DATEX II Viewer, which polls for this data folder, does not respond.',
  remedy: 'End it, and this one takes over.',
};
const NOT_STARTED: Problem = {
  message: 'Polling and receiving have not started yet.',
  remedy: 'They start once the archived messages are applied.',
};

/** What the process that polls has lately said of a supplier, for one that takes no role. */
export function reportedState(dataDir: string, supplierId: string): LinkState | undefined {
  const report = tryOr(() => readJsonFile(join(dataDir, 'polling', 'report.json'), reportSchema), undefined);
  return report && Math.abs(Date.now() - report.at) < SILENCE_MS ? report.states[supplierId] : undefined;
}

/** Of the processes on one data folder, one polls and listens. The others follow its reports until it ends. */
export interface PollingRole {
  /** `starting`: it is this process's turn, but archived messages are applied first. */
  current(): 'following' | 'starting' | 'polling';
  /** For a process that does not poll. */
  stateOf(supplierId: string): LinkState;
  /** For a process that follows. Resolves when the one that polls has done it. */
  ask(request: PollingRequest): Promise<void>;
  /** For the process that polls. */
  report(states: Record<string, LinkState>): Promise<void>;
  serve: Requests['serve'];
  close(): Promise<void>;
}

type Needs = { dataDir: string; store: Store; events: AppEvents; log: Log; catchUp: CatchUp };

/** `prepare` runs once, before this process begins to poll. */
export async function takePollingRole(needs: Needs, prepare: () => Promise<void>): Promise<PollingRole> {
  const { dataDir, store, events, log, catchUp } = needs;
  const folder = join(dataDir, 'polling');
  const reportPath = join(folder, 'report.json');
  const requests = openRequests(join(folder, 'requests'), log);
  const enqueue = pLimit(1);
  const startedAt = Date.now();
  let role: ReturnType<PollingRole['current']> = 'following';
  let release: (() => void) | undefined;
  let preparing: Promise<void> | undefined;
  let isClosed = false;
  const lastSeen = new Map<string, { state: LinkState; at: number }>();
  let written = { json: '', at: 0 };

  function report(states: Record<string, LinkState>): Promise<void> {
    const json = JSON.stringify(states);
    if (isClosed || (json === written.json && Math.abs(Date.now() - written.at) < REPORT_EVERY_MS))
      return enqueue(async () => {});
    written = { json, at: Date.now() };
    // On a full disk the reports stop, and those who follow say so.
    return enqueue(() => writeJsonFile(reportPath, { at: Date.now(), states })).catch(() => {});
  }

  function readReport(): z.infer<typeof reportSchema> | undefined {
    return tryOr(() => readJsonFile(reportPath, reportSchema), undefined);
  }

  const isSilent = (at = startedAt): boolean => Math.abs(Date.now() - at) > SILENCE_MS;

  function stateOf(supplierId: string): LinkState {
    const latest = role === 'following' ? readReport() : undefined;
    const reported = latest?.states[supplierId];
    if (reported) lastSeen.set(supplierId, { state: reported, at: performance.now() });
    const seen = lastSeen.get(supplierId);
    const recent = seen && performance.now() - seen.at < TAKEOVER_MS ? seen : undefined;
    const state = recent?.state ?? {
      outOfSync: NOT_STARTED,
      lastSuccess: store.messages.list({ supplierId, limit: 1 })[0]?.receivedAt,
    };
    const isLost = role === 'following' && (latest || !recent) && isSilent(latest?.at);
    return isLost ? { lastSuccess: state.lastSuccess, failure: SILENT, outOfSync: SILENT } : state;
  }

  async function start(caughtUp: Promise<void>): Promise<void> {
    role = 'starting';
    await Promise.all([report({}), caughtUp]);
    if (isClosed) return;
    preparing = prepare();
    await preparing.finally(() => {
      role = 'polling';
    });
  }

  function startInBackground(caughtUp: Promise<void>): void {
    start(caughtUp).catch((error) => log.error('Polling started with a fault.', error));
  }

  function takeOverIfFree(): void {
    if (role === 'starting') void report({});
    if (release) return;
    release = tryLock(join(folder, 'lock'));
    if (!release) return;
    log.info('The other process on this data folder has ended. This one polls and receives.');
    // The other may have ended in the middle of a delivery.
    startInBackground(catchUp.run());
    events.emit({ topic: 'settings' });
  }

  release = tryLock(join(folder, 'lock'));
  if (release && catchUp.state() === 'running') startInBackground(catchUp.ended());
  else if (release) {
    await start(catchUp.ended()).catch((error) => {
      release?.();
      throw error;
    });
  }
  const timer = setInterval(takeOverIfFree, TRY_LOCK_EVERY_MS);

  return {
    current: () => role,
    stateOf,
    report,
    serve: requests.serve,
    async ask(request) {
      const isDone = await requests.send(request, () => !isClosed && (!!release || !isSilent(readReport()?.at)));
      if (!isDone) throw new UserError(`${SILENT.message} ${SILENT.remedy}`, 409);
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      clearInterval(timer);
      await preparing?.catch(() => {});
      if (release) await enqueue(() => rm(reportPath, { force: true })).catch(() => {});
      release?.();
    },
  };
}
