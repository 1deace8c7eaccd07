import type { Time } from '../../../shared/base/time.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import { Failure } from '../failure.ts';
import { isAppliedSnapshot } from '../outcome.ts';
import { expectContent } from './answers.ts';
import { askForContent } from './content-request.ts';
import { type Fetched, fetchPages, type Pull, saysNothingNew } from './delivery.ts';
import { isSnapshotDue, type PositionStore } from './position.ts';
import { afterUnchanged, CLOCK_SLACK_MS, isFromFuture, needsPlainRequest } from './validators.ts';

/** Asks for the oldest packet, which is the last full one. Some servers take the year 1970 for no date at all. */
const BEFORE_ALL = 'Sat, 01 Jan 2000 00:00:00 GMT';
const MAX_PACKETS = 1000;

const UNREADABLE: Problem = {
  message: 'A packet could not be read, so its changes are missing.',
  remedy: "The supplier's next full packet will make up for it.",
};
const UNDATED: Problem = {
  message: 'A packet has no Last-Modified, or one in the future, so the packets after it cannot be asked for.',
  remedy: 'Check whether this supplier gives one packet a request, as its settings say. If it does, tell it.',
};
const BEHIND: Problem = {
  message: `There are more than ${MAX_PACKETS} packets to catch up with.`,
  remedy: 'The next poll goes on with them.',
};

/** A plain request gives the newest packet, which is the one that we had last if nothing was missed. */
async function hasNewest(pull: Pull, lastModified: string | undefined): Promise<boolean> {
  const { client, source, known } = pull;
  const { isOurs } = await askForContent(client, source, { known }, async (answer) => {
    if (saysNothingNew(source, answer.status)) return { isOurs: true, result: 'Nothing new' };
    await expectContent(answer, client);
    const isOurs = answer.headers['last-modified'] === lastModified;
    return { isOurs, result: isOurs ? 'The newest packet has been applied' : 'The packets are fetched again' };
  });
  return isOurs;
}

async function rewindIfNeeded(pull: Pull, positions: PositionStore): Promise<void> {
  const position = positions.get();
  if (!isSnapshotDue(position, pull.source, Date.now())) {
    if (!needsPlainRequest(position, Date.now())) return;
    if (await hasNewest(pull, position.lastModified)) {
      return positions.set({ ...position, receivedAt: Date.now(), unchanged: 0 });
    }
  }
  await positions.set({ lastModified: BEFORE_ALL, receivedAt: Date.now(), snapshotAt: Date.now() });
}

/** One that came whole and is unreadable is passed over, so that it cannot hold up the later ones. */
async function fetchPacket(pull: Pull, after: string | undefined): Promise<Fetched & { isUnreadable?: boolean }> {
  try {
    return await fetchPages(pull, { lastModified: after });
  } catch (error) {
    const headers = error instanceof Failure && error.details.unreadableHeaders;
    if (!headers) throw error;
    return { result: error.message, headers, isUnreadable: true };
  }
}

/**
 * Follows a supplier that gives one packet a request: the first after `If-Modified-Since`. Each packet says itself
 * whether it is full or a delta.
 */
export async function followPackets(
  pull: Pull,
  positions: PositionStore,
): Promise<{ outOfSync?: Problem; retryAt?: Time }> {
  await rewindIfNeeded(pull, positions);
  const knownLoss = (): Problem | undefined => (positions.get().missedPacket ? UNREADABLE : undefined);
  for (let count = 0; count < MAX_PACKETS; count++) {
    const position = positions.get();
    const { message, headers, isUnreadable, retryAt } = await fetchPacket(pull, position.lastModified);
    if (isFromFuture(position.lastModified, headers.date, CLOCK_SLACK_MS)) {
      await positions.set({});
      await rewindIfNeeded(pull, positions);
      continue;
    }
    if (!message && !isUnreadable) {
      if (count === 0) await positions.set({ ...position, ...afterUnchanged(position) });
      return { outOfSync: knownLoss(), retryAt };
    }
    // It has to come again to be applied.
    if (message?.outcome === 'outdated') return { outOfSync: knownLoss(), retryAt };
    const lastModified = headers['last-modified'];
    const time = Date.parse(lastModified ?? '');
    if (Number.isNaN(time) || isFromFuture(lastModified, headers.date, CLOCK_SLACK_MS)) {
      return { outOfSync: UNDATED, retryAt };
    }
    const isFull = message !== undefined && isAppliedSnapshot(message);
    await positions.set({
      lastModified,
      receivedAt: Date.now(),
      snapshotAt: isFull ? Date.now() : position.snapshotAt,
      missedPacket: isUnreadable || (position.missedPacket && !isFull),
    });
    // A server that ignores If-Modified-Since never answers 304.
    if (time <= Date.parse(position.lastModified ?? '') || retryAt) return { outOfSync: knownLoss(), retryAt };
  }
  return { outOfSync: BEHIND };
}
