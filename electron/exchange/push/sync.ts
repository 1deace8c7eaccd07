import type { Time } from '../../../shared/base/time.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import { PUSH_OPERATIONS } from '../../../shared/model/outer-elements.ts';
import { carriesRecords } from '../../../shared/publications/registry.ts';
import { isAppliedSnapshot } from '../outcome.ts';

/** Whether we have had everything that a pushing supplier has sent. */
export interface SyncState {
  /** Why changes may have been missed. It stays until a snapshot that was begun afterwards is applied. */
  lost?: { reason: string };
  /** The link is down. A snapshot pulled meanwhile does not cover what happens until it is up again. */
  down?: boolean;
  /** When the last push or pulled snapshot came. Silence counts from then. */
  heardAt?: Time;
  /** The session of the last message, which `sequenceNumber` counts in. */
  sessionId?: string;
  /** The session that we opened, until it is closed or times out. */
  openSessionId?: string;
  sequenceNumber?: number;
  /** The supplier has sent situations, so its records can be stale. */
  hasSituations?: boolean;
  /** It has sent states that hold until they change, such as a sign's text. Those can be stale too. */
  hasStatuses?: boolean;
}

/** A keep-alive that is sent on time arrives a little after it. */
export const GRACE = 1.2;

export const lose = (sync: SyncState, reason: string): SyncState => ({ ...sync, lost: { reason } });

export function operationOf({ exchange }: Pick<Message, 'exchange'>): string {
  const named = PUSH_OPERATIONS.find((operation) => exchange.root.startsWith(operation));
  const typed = /^(openSession|keepAlive|closeSession)$/.exec(exchange.messageType ?? '')?.[1];
  return named ?? typed ?? 'putData';
}

/** What this message shows to have been lost before it. */
function lossShownBy(sync: SyncState, message: Message): string | undefined {
  const { sessionId, sequenceNumber } = message.exchange;
  if (message.outcome === 'incomplete') return 'A part of the last snapshot never came.';
  if (operationOf(message) === 'openSession') return 'The supplier has opened a new session.';
  if (sessionId && sync.sessionId && sessionId !== sync.sessionId)
    return 'The supplier has changed to another session.';
  if (sequenceNumber !== undefined && sync.sequenceNumber !== undefined) {
    const step = sequenceNumber - sync.sequenceNumber;
    if (step > 1 || step < 0) return `Message ${sequenceNumber} came after message ${sync.sequenceNumber}.`;
  }
  return sync.down ? (sync.lost?.reason ?? 'The link was down, and is up again.') : undefined;
}

function breakAnnouncedBy(message: Message): string | undefined {
  if (message.exchange.deliveryBreak) return 'The supplier has announced a break in its deliveries.';
  return operationOf(message) === 'closeSession' ? 'The supplier has closed its session.' : undefined;
}

const carriesStatuses = ({ layers = [] }: Message): boolean => layers.some(({ side }) => side === 'statuses');

/** Measurements and tables make up for no missed change, but they are all that some suppliers can give. */
function isCompleteSnapshot({ hasSituations, hasStatuses }: SyncState, message: Message): boolean {
  if (message.outcome !== 'no-situations' || message.exchange.morePartsFollow) return isAppliedSnapshot(message);
  if (operationOf(message) === 'putSnapshotData') return true;
  if (hasSituations || message.publication === null) return false;
  return (
    !hasStatuses || (message.layers ?? []).some(({ side, effect }) => side === 'statuses' && effect === 'snapshot')
  );
}

/** `newSessionId` is taken where the message opens a session. */
export function afterPush(before: SyncState, message: Message, now: Time, newSessionId: () => string): SyncState {
  if (message.outcome === 'unreadable') return before;
  const { exchange } = message;
  const opens = operationOf(message) === 'openSession';
  const closes = operationOf(message) === 'closeSession';
  const { openSessionId } = before;
  // A supplier may close its old session after it has opened the next.
  if (closes && openSessionId && exchange.sessionId && exchange.sessionId !== openSessionId) return before;
  const sessionId = opens ? newSessionId() : (exchange.sessionId ?? before.sessionId);
  const carried = sessionId === before.sessionId ? before.sequenceNumber : undefined;
  const sync: SyncState = {
    heardAt: now,
    hasSituations: before.hasSituations || carriesRecords(message.publication),
    hasStatuses: before.hasStatuses || carriesStatuses(message),
    sessionId,
    openSessionId: opens ? sessionId : openSessionId,
    sequenceNumber: opens ? undefined : (exchange.sequenceNumber ?? carried),
  };
  const announced = breakAnnouncedBy(message);
  if (announced) return { ...lose(sync, announced), down: true, ...(closes && { openSessionId: undefined }) };
  if (isCompleteSnapshot(sync, message)) return sync;
  const loss = lossShownBy(before, message);
  return loss ? lose(sync, loss) : { ...sync, lost: before.lost };
}

export function afterSilence(sync: SyncState, keepAliveSeconds: number | undefined, now: Time): SyncState {
  if (!keepAliveSeconds || sync.heardAt === undefined || (sync.down && sync.lost)) return sync;
  // This computer's clock was set back.
  if (now < sync.heardAt) return { ...sync, heardAt: now };
  if (now - sync.heardAt <= keepAliveSeconds * 1000 * GRACE) return sync;
  const reason = `The supplier has been silent for more than ${keepAliveSeconds} s.`;
  return { ...lose(sync, reason), down: true, openSessionId: undefined };
}

/** The snapshot makes up only for the loss that was known when it was asked for. */
export function afterPulledSnapshot(sync: SyncState, lostAtStart: SyncState['lost'], now: Time): SyncState {
  return sync.lost && sync.lost !== lostAtStart ? sync : { ...sync, lost: undefined, heardAt: now };
}

/** The last message's session has timed out, was closed, or is not one that we opened. */
export const isOutsideSession = ({ sessionId, openSessionId }: SyncState): boolean =>
  sessionId !== undefined && sessionId !== openSessionId;

export function syncProblem(sync: SyncState, canPull: boolean): Problem | undefined {
  if (!sync.lost) return undefined;
  const message = sync.lost.reason;
  if (canPull) return { message, remedy: 'A snapshot is being pulled from the snapshot address.' };
  if (sync.openSessionId) return { message, remedy: 'Our replies ask the supplier for a snapshot.' };
  const remedy = sync.sessionId
    ? 'Our replies ask the supplier to start again with a new session or a snapshot.'
    : "The next snapshot mends this. With a snapshot address in the supplier's settings, it is pulled at once.";
  return { message, remedy };
}
