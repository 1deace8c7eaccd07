import type { Time } from '../base/time.ts';
import { counted, utc } from '../base/wording.ts';
import type { Problem } from '../model/attempt.ts';
import type { DeliveryDoubts } from '../model/doubt.ts';
import type { MessageArrival } from './content-history.ts';
import { DELIVERIES_TO_CONFIRM, type SupplierClock, type Timing } from './supplier-clock.ts';

export interface DeliveryResult {
  isSnapshot: boolean;
  timing: Timing;
  /** Why records that it held were not stored. */
  notStored: string | undefined;
}

const UNTIL_SNAPSHOT = 'The next whole snapshot puts the records right. If none comes, ask the supplier for one.';

function heldBackDoubt({ time, clock }: Timing): Problem | undefined {
  if ((clock.heldBack ?? 0) < DELIVERIES_TO_CONFIRM - 1) return undefined;
  return {
    message: `The last two snapshots were not applied: they are older (${utc(time as Time)}) than the one shown (${utc(clock.snapshotTime as Time)}).`,
    remedy:
      'If the next is older too, it is applied. Ask the supplier to check its clock, and any server that holds an old copy.',
  };
}

/** A few late updates are normal queueing. After more, changes may have been lost, and only a snapshot can tell. */
function passedOverDoubt(
  doubt: Problem | undefined,
  before: SupplierClock,
  { timing }: DeliveryResult,
): Problem | undefined {
  const { behind } = timing.clock;
  if (!behind)
    return timing.reset || (before.behind?.count ?? DELIVERIES_TO_CONFIRM) >= DELIVERIES_TO_CONFIRM ? doubt : undefined;
  if (behind.count < DELIVERIES_TO_CONFIRM - 1 || !behind.passedOver) return doubt;
  return {
    message:
      "New updates were dated before earlier ones, so some of their changes were passed over. The supplier's clock may have been set back.",
    remedy: UNTIL_SNAPSHOT,
  };
}

export const notStoredDoubt = (message: string): Problem => ({
  message,
  remedy: 'Open the message to see what it held, and tell the supplier. The next whole snapshot ends this doubt.',
});

export const lostDoubt = (receivedAt: Time, cause: string): Problem => ({
  message: `The message received at ${utc(receivedAt)} was not applied, so its records are missing. ${cause}`,
  remedy: UNTIL_SNAPSHOT,
});

export const notStoredWords = (count: number, reason: string): string =>
  `${counted(count, 'record')} could not be stored: ${reason}`;

/** The reasons to doubt a supplier's records after a delivery. An applied snapshot ends those before it. */
export function doubtsAfter(doubts: DeliveryDoubts, before: SupplierClock, result: DeliveryResult): DeliveryDoubts {
  const { isSnapshot, timing, notStored } = result;
  if (timing.isHeld) return { ...doubts, 'held-back': heldBackDoubt(timing) };
  const left = isSnapshot ? {} : { ...doubts, 'passed-over': passedOverDoubt(doubts['passed-over'], before, result) };
  return notStored ? { ...left, 'not-stored': notStoredDoubt(notStored) } : left;
}

/** The message with which each doubt began. */
export type DoubtedSince = Partial<Record<keyof DeliveryDoubts, MessageArrival>>;

export function sinceWhen(doubts: DeliveryDoubts = {}, before: DoubtedSince = {}, now: MessageArrival): DoubtedSince {
  const causes = (Object.keys(doubts) as (keyof DeliveryDoubts)[]).filter((cause) => doubts[cause]);
  return Object.fromEntries(causes.map((cause) => [cause, before[cause] ?? now]));
}
