import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Time } from '../../../shared/model/record.ts';
import { SITUATION_PUBLICATION } from '../../../shared/reading/head.ts';
import { isAppliedSnapshot } from '../outcome.ts';

/** Whether we have had everything that a pushing supplier has sent. */
export interface Sync {
  /** Why changes may have been missed. It stays until a snapshot that was begun after `at` is applied. */
  lost?: { reason: string; at: Time };
  /** The link is down. A snapshot pulled meanwhile cannot vouch for what happens until it is up again. */
  down?: boolean;
  /** When the last push or pulled snapshot came. Silence counts from then. */
  heardAt?: Time;
  sessionId?: string;
  sequenceNumber?: number;
  /** The supplier has sent situations, so its records can be stale. */
  hasSituations?: boolean;
}

/** A keep-alive that is sent on time arrives a little after it. */
const GRACE = 1.2;

export const lose = (sync: Sync, reason: string, at: Time): Sync => ({ ...sync, lost: { reason, at } });

export function operationOf({ exchange }: Pick<Message, 'exchange'>): string {
  const named = /^(putSnapshotData|putData|openSession|keepAlive|closeSession)/.exec(exchange.root)?.[1];
  const typed = /^(openSession|keepAlive|closeSession)$/.exec(exchange.messageType ?? '')?.[1];
  return named ?? typed ?? 'putData';
}

/** What this message shows to have been lost before it. */
function lossShownBy(sync: Sync, message: Message): string | undefined {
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

/** Another publication type ends nothing, but it is all that a supplier without situations can give. */
function isWhole({ hasSituations }: Sync, message: Message): boolean {
  if (message.outcome !== 'no-situations' || message.exchange.morePartsFollow) return isAppliedSnapshot(message);
  return operationOf(message) === 'putSnapshotData' || (message.publication !== null && !hasSituations);
}

/** `newSessionId` is taken where the message opens a session. */
export function afterPush(before: Sync, message: Message, newSessionId: () => string): Sync {
  if (message.outcome === 'unreadable') return before;
  const { exchange, receivedAt: at } = message;
  const opens = operationOf(message) === 'openSession';
  const sessionId = opens ? newSessionId() : (exchange.sessionId ?? before.sessionId);
  const carried = sessionId === before.sessionId ? before.sequenceNumber : undefined;
  const sync: Sync = {
    heardAt: at,
    hasSituations: before.hasSituations || message.publication === SITUATION_PUBLICATION,
    sessionId,
    sequenceNumber: opens ? undefined : (exchange.sequenceNumber ?? carried),
  };
  const announced = breakAnnouncedBy(message);
  if (announced) return { ...lose(sync, announced, at), down: true };
  if (isWhole(sync, message)) return sync;
  const loss = lossShownBy(before, message);
  return loss ? lose(sync, loss, at) : { ...sync, lost: before.lost };
}

export function afterSilence(sync: Sync, keepAliveSeconds: number | undefined, now: Time): Sync {
  if (!keepAliveSeconds || sync.heardAt === undefined || (sync.down && sync.lost)) return sync;
  if (now - sync.heardAt <= keepAliveSeconds * 1000 * GRACE) return sync;
  return { ...lose(sync, `The supplier has been silent for more than ${keepAliveSeconds} s.`, now), down: true };
}

export function afterPulledSnapshot(sync: Sync, startedAt: Time, now: Time): Sync {
  return sync.lost && sync.lost.at > startedAt ? sync : { ...sync, lost: undefined, heardAt: now };
}

/** Asking in the middle of a snapshot would have the supplier start it again for ever. */
export const wantsSnapshot = ({ lost }: Sync, message: Message): boolean =>
  lost !== undefined && !message.exchange.morePartsFollow && operationOf(message) !== 'closeSession';

export function syncProblem({ lost, sessionId }: Sync, canPull: boolean): Problem | undefined {
  if (!lost) return undefined;
  if (canPull) return { message: lost.reason, remedy: 'A snapshot is being pulled from the snapshot address.' };
  const remedy = sessionId
    ? 'Our replies ask the supplier for a snapshot.'
    : "The next snapshot mends this. With a snapshot address in the supplier's settings, it is pulled at once.";
  return { message: lost.reason, remedy };
}
