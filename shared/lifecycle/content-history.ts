import { DAY, MINUTE, type Time } from '../base/time.ts';

/** A message and when it came. The store may correct the time later, and the message may be cleaned up. */
export interface MessageArrival {
  id: string;
  at: Time;
}

/** A snapshot that left out many records. */
export interface Drop extends MessageArrival {
  before: number;
  left: number;
  /** The most that have been live since. */
  most: number;
}

/** What a supplier's deliveries have shown of how its content behaves. */
export interface ContentHistory {
  /** The last change, or else the first delivery. */
  changed: MessageArrival;
  /** The longest time without a change on each of the last days that had a change. */
  pauses: { day: number; ms: number }[];
  pauseCount: number;
  /** A pause far longer than usual. It counts as usual only when a second one follows. */
  outlier?: { at: Time; ms: number };
  publicationTime: Time | null;
  /** The age of the publication time at the last change, where that left it as it was; otherwise 0. */
  ageBeforeChange: number;
  drops: Drop[];
}

export interface ContentDelivery extends MessageArrival {
  hasChanged: boolean;
  /** How long the content was seen unchanged before this delivery. Time without polling does not count. */
  pauseMs: number;
  publicationTime: Time | null;
  /** The current time as the rules saw it. */
  now: Time;
  liveBefore: number;
  live: number;
  /** How many records ended only because a snapshot left them out. */
  absent: number;
}

const DAYS_REMEMBERED = 14;
/** Changes closer than this are one burst, and say nothing of the feed's pace. */
const BURST_MS = 3000;
const MIN_UNCHANGED_MS = 10 * MINUTE;
const UNKNOWN_PACE_MS = 7 * DAY;
/** On a quiet network a few records often end together. */
const MIN_VANISHED = 5;
/** Drops are kept from this share up, so that the threshold can be changed afterwards. */
const MIN_VANISHED_SHARE = 0.1;
const MAX_DROPS = 10;

export const usualPause = ({ pauses }: ContentHistory): number => Math.max(0, ...pauses.map(({ ms }) => ms));

/** How long the content may stay unchanged. The fewer pauses have been seen, the wider the margin. */
export function maxUnchangedMs(history: ContentHistory): number {
  const { pauseCount } = history;
  const least = pauseCount < 3 ? UNKNOWN_PACE_MS : MIN_UNCHANGED_MS;
  return Math.max(least, usualPause(history) * (pauseCount < 10 ? 10 : 5));
}

function withPause(history: ContentHistory, { at, pauseMs }: ContentDelivery): ContentHistory {
  if (pauseMs < BURST_MS) return history;
  const { outlier } = history;
  let ms = pauseMs;
  if (ms > maxUnchangedMs(history)) {
    if (!outlier || at - outlier.at > DAYS_REMEMBERED * DAY) return { ...history, outlier: { at, ms } };
    ms = Math.min(ms, outlier.ms);
  }
  const day = Math.floor(at / DAY);
  const longest = Math.max(ms, history.pauses.find((pause) => pause.day === day)?.ms ?? 0);
  const pauses = [...history.pauses.filter((pause) => pause.day !== day), { day, ms: longest }];
  return { ...history, pauses: pauses.slice(-DAYS_REMEMBERED), pauseCount: history.pauseCount + 1 };
}

export const missingShare = ({ before, most }: Drop): number => (before - most) / before;

function dropsAfter(drops: Drop[], { id, at, liveBefore, live, absent, hasChanged }: ContentDelivery): Drop[] {
  // A feed that still changes a day later has simply become smaller.
  const isSettled = (drop: Drop): boolean => hasChanged && live > 0 && at - drop.at > DAY;
  const left = drops.filter((drop) => !isSettled(drop)).map((drop) => ({ ...drop, most: Math.max(drop.most, live) }));
  const vanished = Math.min(absent, liveBefore - live);
  const remaining = liveBefore - vanished;
  if (vanished >= MIN_VANISHED) left.push({ id, at, before: liveBefore, left: remaining, most: remaining });
  return left
    .filter((drop) => missingShare(drop) >= MIN_VANISHED_SHARE)
    .sort((a, b) => missingShare(b) - missingShare(a))
    .slice(0, MAX_DROPS);
}

export function historyAfter(history: ContentHistory | undefined, delivery: ContentDelivery): ContentHistory {
  const { id, at, now, publicationTime, hasChanged } = delivery;
  const drops = dropsAfter(history?.drops ?? [], delivery);
  if (!history) return { changed: { id, at }, pauses: [], pauseCount: 0, publicationTime, ageBeforeChange: 0, drops };
  if (!hasChanged) return { ...history, publicationTime, drops };
  // Where the publication time has moved too, its age is real.
  const isStuck = publicationTime !== null && publicationTime === history.publicationTime;
  const ageBeforeChange = isStuck ? now - publicationTime : 0;
  return { ...withPause(history, delivery), changed: { id, at }, publicationTime, ageBeforeChange, drops };
}
