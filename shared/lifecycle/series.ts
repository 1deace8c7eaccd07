import { HOUR, type Time } from '../base/time.ts';
import type { Message } from '../model/message.ts';

/** The pages of a pull, or the parts of a version 3 snapshot, that wait for their last. */
export interface OpenSeries {
  /** A pull's name for its pages; missing for parts. */
  pages?: string;
  messageIds: string[];
  lastAt: Time;
  sessionId?: string;
  sequenceNumber?: number;
  /** A part was lost. Applying the rest would end records that are live. */
  broken?: true;
}

export interface SeriesStep {
  /** `whole`: apply it now, after the messages in `earlier`. */
  fate: 'whole' | 'held' | 'incomplete';
  earlier: string[];
  /** Held messages that will never be applied. */
  abandoned: string[];
  open: OpenSeries | undefined;
}

type SeriesMessage = Pick<Message, 'id' | 'receivedAt' | 'arrival' | 'exchange' | 'verdict' | 'mode'>;

/** Parts follow each other quickly, so after this long a message starts a new snapshot. */
const SERIES_TIMEOUT_MS = HOUR;

function isOver(open: OpenSeries, { arrival, exchange, receivedAt, mode }: SeriesMessage): boolean {
  if (open.pages !== undefined || arrival.page)
    return open.pages !== arrival.page?.series && (mode !== null || Boolean(arrival.page));
  const { sessionId = open.sessionId, sequenceNumber = Number.POSITIVE_INFINITY } = exchange;
  const startsAgain = /^(open|close)Session/.test(exchange.root) || sequenceNumber < (open.sequenceNumber ?? 0);
  return startsAgain || sessionId !== open.sessionId || receivedAt - open.lastAt > SERIES_TIMEOUT_MS;
}

/** With sequence numbers, only a gap means a lost part, since one may be resent. Without, any unreadable one does. */
function withLossesNoted(open: OpenSeries, { exchange, verdict }: SeriesMessage): OpenSeries {
  if (open.pages !== undefined) return open;
  if (verdict === 'unreadable') return open.sequenceNumber === undefined ? { ...open, broken: true } : open;
  const { sequenceNumber = open.sequenceNumber } = exchange;
  const isGap = open.sequenceNumber !== undefined && (sequenceNumber ?? 0) > open.sequenceNumber + 1;
  return { ...open, sequenceNumber, broken: open.broken ?? (isGap || undefined) };
}

/** What becomes of a message, and of those that were waiting when it came. */
export function stepSeries(before: OpenSeries | undefined, part: SeriesMessage): SeriesStep {
  const { id, arrival, exchange, verdict, receivedAt } = part;
  const ends = before && (isOver(before, part) || (arrival.page && verdict === 'unreadable'));
  const abandoned = ends ? before.messageIds : [];
  const open = before && !ends ? withLossesNoted(before, part) : undefined;
  const belongs = verdict !== 'unreadable' && (arrival.page || part.mode === 'snapshot');
  if (!belongs) return { fate: 'whole', earlier: [], abandoned, open };

  // The pages before it were abandoned, and by itself it would end their records.
  if (arrival.page?.continues && !open) return { fate: 'incomplete', earlier: [], abandoned, open };
  const earlier = open?.messageIds ?? [];
  if (arrival.page ? !arrival.page.last : exchange.morePartsFollow) {
    const { sessionId, sequenceNumber } = exchange;
    const series = { pages: arrival.page?.series, sessionId, sequenceNumber, ...open };
    return { fate: 'held', earlier, abandoned, open: { ...series, messageIds: [...earlier, id], lastAt: receivedAt } };
  }
  if (open?.broken) return { fate: 'incomplete', earlier: [], abandoned: earlier, open: undefined };
  return { fate: 'whole', earlier, abandoned, open: undefined };
}
