import { basename } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import type { Time } from '../../../../shared/base/time.ts';
import { counted } from '../../../../shared/base/wording.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import type { UpdateMode } from '../../../../shared/model/message.ts';
import type { Fault } from '../../../../shared/model/publishing.ts';
import { Failure } from '../../failure.ts';
import type { Frame } from '../compose.ts';
import type { Edition, PublicationSource, PublishedState } from '../source.ts';
import { frameOf } from '../sources/message-parts.ts';
import { createBacklog } from './backlog.ts';
import { type LinkOptions, type Outgoing, openClientLink, Refusal, signalOf } from './link.ts';
import { composedPush, recordedPush } from './messages.ts';
import { departuresBetween, updateBetween } from './updates.ts';

export interface PushOptions extends LinkOptions {
  /** Default: each edition as it is, or snapshots of live records. */
  updates?: UpdateMode;
  /** A client that is behind then gets the present, and not all that came between. */
  isLive?: boolean;
  /** 0 for none. */
  keepAliveSeconds: number;
  /** A fault for the edition with this number. */
  fault?: { name: Fault; message: number };
  /** The first wait after a failure. It doubles, up to half a minute. */
  retryMs?: number;
}

export interface Pusher {
  /** Why the client may not have the present picture. */
  problem(): Problem | undefined;
  /** The client has taken all that there is. */
  isUpToDate(): boolean;
  /** Acts the fault out on a snapshot at once. `skip` waits for the next message. */
  inject(fault: Fault): void;
  sendSnapshot(): void;
  close(): Promise<void>;
}

const MAX_RETRY_MS = 30_000;
const FAREWELL_MS = 1000;
const MAX_DEPARTED = 200_000;
/** A message that is refused this often no longer holds up those behind it. */
const MAX_REFUSALS = 2;

const isSessionMessage = ({ head: { exchange } }: Edition): boolean =>
  /^(?:open|close)Session/.test(exchange.root) || /^(?:open|close)Session$/.test(exchange.messageType ?? '');
const isInSession = ({ head }: Edition): boolean => head.version === '3' && !head.encoding;
const frameFor = ({ head }: Edition): Frame => frameOf({ head, namespaces: [head.namespace ?? ''] });

/** Pushes a source to one client, at that client's own pace. */
export function startPusher(source: PublicationSource, options: PushOptions): Pusher {
  const {
    isLive = false,
    updates = isLive ? 'snapshot' : undefined,
    keepAliveSeconds,
    periodSeconds,
    retryMs = 1000,
  } = options;
  const stop = new AbortController();
  const link = openClientLink(options, stop.signal);
  const backlog = createBacklog();
  const departed = new Set<string>();
  let planned = options.fault;
  let injected: Fault | undefined;
  /** The last two editions about situations that the client took, with the time that it was told. */
  let taken: { edition: Edition; time: Time }[] = [];
  let known: PublishedState | undefined;
  let lastSent: Edition | undefined;
  // A client that joins late has missed the first messages.
  let needsSnapshot = (source.current().edition?.number ?? 1) > 1;
  let isOnline = false;
  let isBusy = false;
  let failure: Problem | undefined;
  let setbacks = 0;
  let refusals = 0;
  let spokeAt = performance.now();
  let periodAt = Number.NEGATIVE_INFINITY;
  let wake = new AbortController();

  function notice(): void {
    const { edition } = source.current();
    if (edition && backlog.add(edition)) needsSnapshot = true;
    if (isLive) backlog.keepNewest();
    wake.abort();
  }

  async function send(message: Outgoing, fault?: Fault): Promise<void> {
    await link.prepare(message);
    const request = await link.send(message, fault);
    spokeAt = performance.now();
    isOnline = true;
    failure = undefined;
    if (request === 'close') {
      await link.takeLeave(message.frame);
      throw new Failure({ message: 'The client asked to close the session.', remedy: 'A new one is opened.' });
    }
    if (request) needsSnapshot = true;
  }

  const asRecorded = (edition: Edition): Outgoing => {
    const frame = frameFor(edition);
    const { head, mode, name, number } = edition;
    if (isInSession(edition) && head.exchange.keepAlive && !head.publication) return signalOf(frame, 'keepAlive');
    const { root, protocol = '', updateMethod = 'snapshot' } = head.exchange;
    const isWhole = updateMethod === 'snapshot' && !root.startsWith('putData') && !protocol.startsWith('delta');
    const stated = mode ?? (isWhole ? 'snapshot' : undefined);
    const write: Outgoing['write'] = (facts) => recordedPush(frame, edition, { ...facts, mode: stated });
    return { title: `Message ${number} (${basename(name)})`, frame, needsSession: isInSession(edition), write };
  };

  function composed(state: PublishedState, time: Time, update?: ReturnType<typeof updateBetween>): Outgoing {
    const { frame } = state;
    const situations = update ?? [...state.situations.values()];
    return {
      title: `${update ? 'Update' : 'Snapshot'} of ${counted(situations.length, 'situation')}`,
      frame,
      needsSession: frame.version === '3',
      write: (facts) => composedPush(frame, situations, { ...facts, time, mode: update ? updates : 'snapshot' }),
    };
  }

  /** The source's own time, so that old records do not look fresh and recorded messages that follow not late. */
  const timeOf = ({ head, since }: Edition): Time =>
    updates
      ? Math.max(Math.min(head.publicationTime ?? since, Date.now()), taken.at(-1)?.time ?? 0)
      : (head.publicationTime ?? since);

  async function snapshotAt(edition: Edition, time: Time): Promise<Outgoing> {
    const isOne = edition.mode === 'snapshot' && !backlog.isLaterPart(edition);
    const state = edition.mode && (updates || !isOne) ? await edition.state() : undefined;
    return state ? composed(state, time) : asRecorded(edition);
  }

  function takeFault(edition: Edition): Fault | undefined {
    const fault = planned?.message === edition.number ? planned.name : injected;
    if (planned?.message === edition.number) planned = undefined;
    else injected = undefined;
    return fault ?? backlog.takeFault(edition);
  }

  /** Sends what brings the client to this edition. */
  async function deliver(edition: Edition, asSnapshot: boolean): Promise<void> {
    const time = timeOf(edition);
    const state = updates && edition.mode ? await edition.state() : undefined;
    const update =
      state && known && !asSnapshot && updates && updates !== 'snapshot'
        ? updateBetween(known, state, updates, departed)
        : undefined;
    if (state && known) for (const key of departuresBetween(known, state)) departed.add(key);
    for (const key of departed.values().take(Math.max(0, departed.size - MAX_DEPARTED))) departed.delete(key);
    const fault = takeFault(edition);
    const isSnapshot = state ? !update : asSnapshot || (edition.mode === 'snapshot' && !backlog.isLaterPart(edition));
    if (isSnapshot) needsSnapshot = false;
    if (update?.length !== 0 || fault) {
      const own = state ? composed(state, time, update) : undefined;
      const message = own ?? (asSnapshot ? await snapshotAt(edition, time) : asRecorded(edition));
      await send(message, fault === 'stale-snapshot' ? undefined : fault);
    }
    lastSent = edition;
    if (!edition.mode) return;
    known = state;
    taken = [...taken.filter((one) => one.edition !== edition).slice(-1), { edition, time }];
    const [earlier] = taken;
    if (fault === 'stale-snapshot' && earlier)
      await send(await snapshotAt(earlier.edition, Math.min(earlier.time, time - 1000)), fault);
  }

  async function sendNext(edition: Edition): Promise<void> {
    const { mode, head } = edition;
    if (isInSession(edition) && isSessionMessage(edition)) return;
    // A session begins with a snapshot.
    if (!isOnline && isInSession(edition) && mode) needsSnapshot = true;
    const isOwed = needsSnapshot && mode !== null && !head.encoding;
    // A part of a snapshot is no state, and without the parts before it would end their records.
    const isRecomposed = mode !== null && (Boolean(updates) || (isOwed && backlog.isLaterPart(edition)));
    if (isRecomposed) return head.exchange.morePartsFollow && !head.encoding ? undefined : deliver(edition, isOwed);
    if (isOwed && mode !== 'snapshot') await deliver(edition, true);
    await deliver(edition, false);
  }

  /** Does the next thing, or gives the milliseconds until there is one. */
  async function step(): Promise<number | undefined> {
    if (source.current().problem) {
      // Silence and a break tell the client that its picture is no longer kept up.
      if (isOnline && lastSent && !lastSent.head.encoding) await link.takeLeave(frameFor(lastSent));
      needsSnapshot ||= isOnline;
      isOnline = false;
      return source.current().problem && MAX_RETRY_MS;
    }
    const untilPeriod = periodSeconds ? periodAt + periodSeconds * 1000 - performance.now() : 0;
    const latest = taken.at(-1)?.edition ?? lastSent;
    if (periodSeconds && untilPeriod <= 0) {
      periodAt = performance.now();
      backlog.release(Boolean(updates));
      needsSnapshot ||= updates === 'snapshot';
    }
    if (needsSnapshot || !periodSeconds) backlog.release(false);
    const next = backlog.next();
    if (next) return void (await sendNext(next).then(() => backlog.remove(next)));
    if (latest && !latest.head.exchange.morePartsFollow && (needsSnapshot || (injected && injected !== 'skip')))
      return void (await deliver(latest, true));
    const isSilent = !keepAliveSeconds || !lastSent || lastSent.head.encoding;
    const untilKeepAlive = isSilent ? MAX_RETRY_MS : spokeAt + keepAliveSeconds * 1000 - performance.now();
    if (untilKeepAlive <= 0 && lastSent) return void (await send(signalOf(frameFor(lastSent), 'keepAlive')));
    return Math.min(untilKeepAlive, periodSeconds ? untilPeriod : MAX_RETRY_MS);
  }

  function fail(error: unknown): void {
    const message = (error as Error).message;
    failure = error instanceof Failure ? error.problem : { message, remedy: 'The client is not at fault.' };
    refusals = error instanceof Refusal ? refusals + 1 : 0;
    const refused = backlog.next();
    if (refused && refusals >= MAX_REFUSALS && backlog.size() > 1) {
      backlog.remove(refused);
      refusals = 0;
    }
    // Until something was taken nothing is lost, so a recording still goes whole to a client that starts late.
    needsSnapshot ||= lastSent !== undefined;
    isOnline = false;
  }

  const pause = (ms: number, signal: AbortSignal): Promise<void> => wait(ms, undefined, { signal }).catch(() => {});
  const backOff = (): Promise<void> => pause(Math.min(retryMs * 2 ** setbacks++, MAX_RETRY_MS), stop.signal);

  async function run(): Promise<void> {
    while (!stop.signal.aborted) {
      wake = new AbortController();
      const wasAsked = needsSnapshot;
      try {
        if (failure && (updates || lastSent)) backlog.keepNewest();
        isBusy = true;
        const idleMs = await step();
        isBusy = false;
        if (idleMs !== undefined) await pause(idleMs, wake.signal);
        // A client that answers every snapshot by asking for another must not keep us busy.
        else if (wasAsked && needsSnapshot && !backlog.next()) await backOff();
        else setbacks = 0;
      } catch (error) {
        if (stop.signal.aborted) return;
        fail(error);
        await backOff();
      }
    }
  }

  const stopListening = source.changed.listen(notice);
  notice();
  const running = run();
  return {
    problem: () => failure,
    isUpToDate: () => isOnline && !isBusy && !needsSnapshot && backlog.size() === 0,
    inject(fault) {
      injected = fault;
      wake.abort();
    },
    sendSnapshot() {
      needsSnapshot = true;
      wake.abort();
    },
    async close() {
      stopListening();
      stop.abort();
      wake.abort();
      // A request that is still connecting ignores the abort signal.
      await Promise.race([running, wait(FAREWELL_MS, undefined, { ref: false })]);
      if (isOnline && lastSent && !lastSent.head.encoding) {
        const farewell = link.takeLeave(frameFor(lastSent), AbortSignal.timeout(FAREWELL_MS));
        await Promise.race([farewell, wait(FAREWELL_MS, undefined, { ref: false })]);
      }
      await link.close();
    },
  };
}
