import { randomUUID } from 'node:crypto';
import type { Time } from '../../../shared/base/time.ts';
import { secretNames } from '../../../shared/contract/suppliers/placeholders.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { PullSource, PushSource, Supplier } from '../../../shared/model/supplier.ts';
import { carriesRecords } from '../../../shared/publications/registry.ts';
import { type SupplierSyncState, SYNC_STATE_NOTE } from '../../storage/database/sync-state.ts';
import type { ExchangeContext } from '../context.ts';
import { Failure, problemOf } from '../failure.ts';
import { missingSecret } from '../http/credentials.ts';
import type { Link } from '../link.ts';
import { isAppliedSnapshot, unreadableProblem } from '../outcome.ts';
import { createPoller } from '../poller.ts';
import { type PollResult, poll } from '../pull/poll.ts';
import { readTlsFiles } from '../tls-files.ts';
import { createEndpoint, type EndpointOwner } from './endpoint.ts';
import { type Mount, placeOf, pushUrlOf } from './listeners.ts';
import { logSilences } from './silence.ts';
import { afterPulledSnapshot, afterPush, afterSilence, lose, type SyncState, syncProblem } from './sync.ts';

const REOPEN_MS = 5000;
const RECENT_MESSAGES = 20;

const isOtherPublication = ({ publication, outcome }: Message): boolean =>
  publication !== null && outcome === 'no-situations';

function syncAtStart({ store }: ExchangeContext, supplierId: string, source: PushSource, recent: Message[]): SyncState {
  const stored = store.notes.get<SupplierSyncState>(supplierId, SYNC_STATE_NOTE);
  const hasSituations =
    Boolean(stored?.previous) ||
    (!stored?.addresses && Boolean(stored?.liveRecords)) ||
    recent.some(({ publication }) => carriesRecords(publication));
  const hasStatuses = stored?.layers?.some(({ side }) => side === 'statuses');
  if (hasSituations || hasStatuses)
    return lose({ hasSituations, hasStatuses }, 'The receiver was stopped for a while.');
  return source.snapshot ? lose({}, 'No snapshot has come yet.') : {};
}

/** Receives a supplier's pushes, notices when some may have been missed, and recovers. */
export async function openPushLink(
  context: ExchangeContext,
  mount: Mount,
  supplier: () => Supplier,
  source: PushSource,
): Promise<Link> {
  const { snapshot } = source;
  const recent = context.store.messages
    .list({ supplierId: supplier().id, limit: RECENT_MESSAGES })
    .filter(({ arrival }) => !arrival.address);
  let sync = syncAtStart(context, supplier().id, source, recent);
  // The deliveries of further addresses may have pushed the last push out of the recent messages.
  const stored = context.store.notes.get<SupplierSyncState>(supplier().id, SYNC_STATE_NOTE);
  let lastSuccess =
    recent.find(({ outcome }) => outcome !== 'unreadable')?.receivedAt ?? (stored?.addresses && stored.last?.at);
  let refusal: Problem | undefined;
  let closed: { problem: Problem; triedAt?: Time } | undefined;
  let pushesUnderWay = 0;
  const silences = logSilences(source.keepAliveSeconds, (attempt) => context.logAttempt(supplier().id, attempt));

  const owner: EndpointOwner = {
    supplier,
    begun() {
      pushesUnderWay += 1;
      return () => {
        pushesUnderWay -= 1;
      };
    },
    stored(message) {
      silences.restart();
      sync = afterPush(sync, message, Date.now(), randomUUID);
      refusal = message.outcome === 'unreadable' ? unreadableProblem(message) : undefined;
      if (!refusal) lastSuccess = message.receivedAt;
      return sync;
    },
    refused(problem) {
      refusal = problem;
    },
  };

  /** Returns the function that stops receiving. */
  async function open(): Promise<(() => Promise<void>) | undefined> {
    try {
      const secrets = context.secrets.read(supplier(), secretNames({ source }));
      if (source.user && !secrets['push-password']) throw missingSecret(supplier().name, 'push-password');
      const tls = source.tls && (await readTlsFiles(source.tls, secrets['push-passphrase']));
      const endpoint = createEndpoint(context, source, secrets['push-password'], owner);
      const unmount = await mount(placeOf(source), tls, endpoint);
      closed = undefined;
      return async () => void (await Promise.all([endpoint.close(), unmount()]));
    } catch (error) {
      closed = { problem: problemOf(error), triedAt: Date.now() };
      return undefined;
    }
  }

  async function pullSnapshot(address: PullSource, signal: AbortSignal): Promise<PollResult> {
    const lostAtStart = sync.lost;
    const messages: Message[] = [];
    const result = await poll(
      context,
      supplier(),
      { source: address },
      {
        signal,
        full: true,
        onMessage: (one) => messages.push(one),
      },
    );
    if (!messages.some((message) => isAppliedSnapshot(message) || isOtherPublication(message))) {
      throw new Failure({
        message: 'The snapshot address gave no current snapshot.',
        remedy: "Check it in the supplier's settings.",
      });
    }
    sync = afterPulledSnapshot(sync, lostAtStart, Date.now());
    lastSuccess = Date.now();
    return result;
  }

  const logFault = (error: unknown): void => context.log.error(`Pulling ${supplier().name}'s snapshot failed.`, error);
  const recovery =
    snapshot && createPoller(snapshot.intervalSeconds, (signal) => pullSnapshot(snapshot, signal), logFault);
  let receiving = supplier().paused ? undefined : open();
  await receiving;

  return {
    state: () => ({
      failure: closed?.problem ?? refusal ?? (sync.lost && recovery?.state.failure),
      outOfSync: syncProblem(sync, Boolean(recovery)),
      lastSuccess,
      nextPoll: sync.lost && receiving && recovery?.state.nextPoll,
      polling: recovery?.state.polling,
      pushUrl: pushUrlOf(source),
    }),
    tick(now) {
      if (!receiving) return;
      if (closed?.triedAt !== undefined && Math.abs(now - closed.triedAt) >= REOPEN_MS) {
        // Only the outcome of this try sets the time of the next.
        closed.triedAt = undefined;
        receiving = open();
      }
      // A snapshot may take longer to come than the keep-alive period, and must not time out its own session.
      if (pushesUnderWay === 0) sync = afterSilence(sync, source.keepAliveSeconds, now);
      // Silence is the supplier's only once it has begun to push, and while it could.
      if (closed || lastSuccess === undefined) silences.restart();
      else if (pushesUnderWay === 0) silences.tick(now);
      if (!sync.lost || closed) return;
      if (!recovery?.state.failure) recovery?.hurry();
      recovery?.runIfDue(now);
    },
    pollNow: recovery?.run,
    wake() {
      silences.restart();
      if (lastSuccess !== undefined) sync = lose(sync, 'This computer was asleep.');
      recovery?.hurry();
    },
    markInSync() {
      sync = { ...sync, lost: undefined, down: false, heardAt: Date.now() };
    },
    async close() {
      silences.close();
      await Promise.all([recovery?.close(), receiving?.then((stop) => stop?.())]);
    },
  };
}
