import { MINUTE, type Time } from '../base/time.ts';
import { FAR_AHEAD_MS } from './order.ts';

/** A publication time, and what our own clock read when it came. */
interface Stamp {
  time: Time;
  now: Time;
}

/** What is known of a supplier's publication times. They order its deliveries; our clock only checks them. */
export interface SupplierClock {
  /** The publication time that a snapshot must reach to be applied. */
  snapshotTime?: Time;
  /** The latest credible publication time of any delivery, and of an update. */
  latestTime?: Time;
  updateTime?: Time;
  /** The last delivery's, credible or not. */
  lastStamp?: Stamp;
  /** Where the snapshot that set `snapshotTime` was pulled from. */
  address?: string;
  /** Older snapshots in a row. */
  heldBack?: number;
  /** Snapshots applied since the last update. */
  snapshotsInRow?: number;
  /** Consecutive new updates dated before an earlier one: how many, the first, and whether a change was skipped. */
  behind?: { count: number; first: Stamp; passedOver?: true };
}

export interface IncomingDelivery {
  isSnapshot: boolean;
  publicationTime: Time | undefined;
  now: Time;
  /** The address that a snapshot was pulled from. */
  address?: string;
  /** Whether these very bytes have come before. Asked only of an update that is behind. */
  isRepeat(): boolean;
}

export interface Timing {
  /** An older snapshot, which changes nothing. */
  isHeld: boolean;
  /** The publication time, or the latest credible one in its place. */
  time: Time | undefined;
  predatesSnapshot: boolean;
  /** Why earlier publication times no longer count against this delivery. */
  reset?: 'new-address' | 'clock-went-back' | 'converged';
  clock: SupplierClock;
}

/** After this many deliveries in a row contradict the stored times, those times are discarded. */
export const DELIVERIES_TO_CONFIRM = 3;
/** With no past to compare with, a time may be as far ahead as a wrong time zone can put it. */
const FURTHEST_ZONE_MS = 15 * 60 * MINUTE;
/** Updates whose lag stays within half a minute for this long come from a clock that is behind, not from a queue. */
const STEADY_FOR_MS = 2 * MINUTE;

function isCredible({ latestTime, lastStamp }: SupplierClock, { time, now }: Stamp): boolean {
  if (time <= now + FAR_AHEAD_MS) return true;
  const elapsed = Math.max(0, now - (lastStamp?.now ?? now));
  const follows = (past: Time): boolean => time <= past + elapsed + FAR_AHEAD_MS;
  // A jump ahead is accepted once the next delivery continues from it.
  if (lastStamp && time > lastStamp.time && follows(lastStamp.time)) return true;
  return latestTime === undefined ? time <= now + FURTHEST_ZONE_MS : follows(latestTime);
}

const later = (a: Time | undefined, b: Time | undefined): Time | undefined =>
  a === undefined || b === undefined ? (a ?? b) : Math.max(a, b);

const isBefore = (time: Time | undefined, mark: Time | undefined): boolean =>
  time !== undefined && mark !== undefined && time < mark;

function orderSnapshot(before: SupplierClock, time: Time | undefined, address = before.address): Timing {
  const heldBack = isBefore(time, before.snapshotTime) ? (before.heldBack ?? 0) + 1 : 0;
  const isNewAddress = before.address !== undefined && address !== before.address;
  if (heldBack > 0 && heldBack < DELIVERIES_TO_CONFIRM && !isNewAddress) {
    return { isHeld: true, time, predatesSnapshot: true, clock: { ...before, heldBack } };
  }
  const snapshotsInRow = (before.snapshotsInRow ?? 0) + (before.heldBack ?? 0) + 1;
  let reset: Timing['reset'];
  if (isNewAddress) reset = 'new-address';
  else if (heldBack > 0) reset = 'clock-went-back';
  else if (snapshotsInRow >= DELIVERIES_TO_CONFIRM && isBefore(time, before.latestTime)) reset = 'converged';
  const past = reset ? {} : before;
  const latestTime = later(past.latestTime, time);
  const { lastStamp } = before;
  const snapshotTime = time ?? past.snapshotTime;
  const clock = { snapshotTime, latestTime, updateTime: past.updateTime, lastStamp, address, snapshotsInRow };
  return { isHeld: false, time: time ?? latestTime, predatesSnapshot: false, reset, clock };
}

function behindAfter(before: SupplierClock, stamp: Stamp, isRepeat: () => boolean): SupplierClock['behind'] {
  if (!isBefore(stamp.time + MINUTE, before.updateTime)) return undefined;
  if (isRepeat()) return before.behind;
  return { ...before.behind, count: (before.behind?.count ?? 0) + 1, first: before.behind?.first ?? stamp };
}

function orderUpdate(before: SupplierClock, time: Time | undefined, { now, isRepeat }: IncomingDelivery): Timing {
  const behind = time === undefined ? before.behind : behindAfter(before, { time, now }, isRepeat);
  if (time !== undefined && behind && behind !== before.behind && behind.count >= DELIVERIES_TO_CONFIRM) {
    const [theirs, ours] = [time - behind.first.time, now - behind.first.now];
    if (theirs >= STEADY_FOR_MS && Math.abs(theirs - ours) <= MINUTE / 2) {
      const clock = { latestTime: time, updateTime: time, lastStamp: before.lastStamp, address: before.address };
      return { isHeld: false, time, predatesSnapshot: false, reset: 'clock-went-back', clock };
    }
  }
  const latestTime = later(before.latestTime, time);
  return {
    isHeld: false,
    time: time ?? latestTime,
    predatesSnapshot: isBefore(time, before.snapshotTime),
    clock: { ...before, latestTime, updateTime: later(before.updateTime, time), snapshotsInRow: 0, behind },
  };
}

/** Orders a delivery among the supplier's others. A wrong clock on either side holds back two in a row at most. */
export function orderDelivery(before: SupplierClock, incoming: IncomingDelivery): Timing {
  const { isSnapshot, publicationTime, now, address } = incoming;
  const stamp = publicationTime === undefined ? undefined : { time: publicationTime, now };
  const time = stamp && isCredible(before, stamp) ? publicationTime : undefined;
  const timing = isSnapshot ? orderSnapshot(before, time, address) : orderUpdate(before, time, incoming);
  return { ...timing, clock: { ...timing.clock, lastStamp: stamp ?? before.lastStamp } };
}
