import { HOUR, type Time } from '../../../shared/base/time.ts';
import type { LayerDelivery } from '../../../shared/model/message.ts';
import type { Database } from '../database/database.ts';
import { type Frame, type Sample, unpackFrames } from './frame.ts';

export interface SampleDelivery {
  supplierId: string;
  messageId: string;
  /** Its address and publication. Of an item, a delivery replaces all that its own source sent before. */
  source: string;
  receivedAt: Time;
  /** The time of samples that state none. */
  publishedAt: Time;
  /** With `none` it was held back: its values join the series, and replace no item's latest. */
  effect: LayerDelivery['effect'];
}

/** Gives nothing for a delivery that is not to count, or that a clean-up has just removed. */
export type FindDelivery = (id: number) => SampleDelivery | undefined;

export function deliveryFinder(database: Database): FindDelivery {
  const sql = `SELECT supplier_id AS supplierId, message_id AS messageId, source, received_at AS receivedAt,
    published_at AS publishedAt, effect FROM sample_deliveries WHERE id = ?`;
  const found = new Map<number, SampleDelivery | undefined>();
  return (id) => {
    if (!found.has(id)) found.set(id, database.get(sql, id));
    return found.get(id);
  };
}

export interface Delivered {
  time: Time;
  from: SampleDelivery;
}

/**
 * The later delivery wins, unless it brings a late measurement and is not a snapshot of the same source.
 * Only a past time within an hour of its own publication can outrank it, so that no wrong clock holds a value in place.
 */
export function replaces(next: Delivered, held: Delivered): boolean {
  if (next.from === held.from) return next.time >= held.time;
  const isNextLater = held.from.messageId < next.from.messageId;
  const earlier = isNextLater ? held : next;
  const later = isNextLater ? next : held;
  const { effect, source, publishedAt } = later.from;
  if (effect === 'snapshot' && source === earlier.from.source) return isNextLater;
  const age = publishedAt - earlier.time;
  const wasOvertaken = publishedAt < earlier.from.publishedAt && earlier.time <= earlier.from.receivedAt;
  const isLate =
    effect === 'none' || (earlier.time > later.time && (age >= 0 || wasOvertaken) && Math.abs(age) <= HOUR);
  return isLate ? !isNextLater : isNextLater;
}

/** Each layout's latest sample in some packed frames. */
export function latestIn(packed: (Uint8Array | null | undefined)[], find: FindDelivery): Sample[] {
  const latest: (Delivered & { frame: Frame; index: number })[] = [];
  for (const frames of packed) {
    for (const frame of frames ? unpackFrames(frames) : []) {
      const from = find(frame.delivery);
      for (let index = 0; from && index < frame.slots.length; index++) {
        const slot = frame.slots[index] as number;
        const next = { time: frame.times[index] as Time, from, frame, index };
        const held = latest[slot];
        if (!held || replaces(next, held)) latest[slot] = next;
      }
    }
  }
  return latest.flatMap(({ frame, index }) => frame.sample(index));
}

export function inOrderOfReceipt<One extends { delivery: number }>(samples: One[], find: FindDelivery): One[] {
  const groups = [...Map.groupBy(samples, ({ delivery }) => find(delivery)?.messageId ?? '')];
  return groups.sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, own]) => own);
}

/** Corrects the times of receipt of a run of messages. */
export function shiftSamples(database: Database, firstId: string, lastId: string, by: number): void {
  for (const [table, column] of [
    ['sample_deliveries', 'message_id'],
    ['sample_chunks', 'last_message'],
  ]) {
    database.run(
      `UPDATE ${table} SET received_at = received_at + ? WHERE ${column} BETWEEN ? AND ?`,
      by,
      firstId,
      lastId,
    );
  }
}
