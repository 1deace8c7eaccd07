import { forEachValue } from '../../checking/packed-sample.ts';
import type { Database } from '../database/database.ts';
import { type FindDelivery, latestIn } from './deliveries.ts';
import { joinFrames, packFrames, type Sample, unpackSamples } from './frame.ts';

/** An hour of a feed that comes every minute. Counting frames needs no clock, and suits a feed of any pace. */
export const FRAMES_PER_CHUNK = 60;
/** Sorts after every message id. */
const AFTER_ALL = '~';

/** A block's frames that are in no chunk yet. */
export const openFrames = (database: Database, block: number): { delivery: number; frames: Uint8Array }[] =>
  database.all('SELECT delivery, frames FROM sample_frames WHERE block = ? ORDER BY delivery', block);

/** Each layout's latest sample up to a message: what the last chunk before it noted, and the frames since. */
export function latestInBlock(
  database: Database,
  block: number,
  find: FindDelivery,
  upTo: string = AFTER_ALL,
): Sample[] {
  const base = database.get<{ id: number; latest: Uint8Array | null }>(
    'SELECT id, latest FROM sample_chunks WHERE block = ? AND last_message <= ? ORDER BY id DESC LIMIT 1',
    block,
    upTo,
  );
  const since = database.all<{ frames: Uint8Array }>(
    'SELECT frames FROM sample_chunks WHERE block = ? AND id > ? AND first_message <= ? AND frames NOT NULL ORDER BY id',
    block,
    base?.id ?? 0,
    upTo,
  );
  const findReceived: FindDelivery = (id) => {
    const delivery = find(id);
    return delivery && delivery.messageId <= upTo ? delivery : undefined;
  };
  const open = openFrames(database, block).filter(({ delivery }) => findReceived(delivery));
  return latestIn([base?.latest, ...[...since, ...open].map(({ frames }) => frames)], findReceived);
}

/** As the column `deliveries` holds them. */
export const deliveriesOf = (samples: Sample[]): string =>
  JSON.stringify([...new Set(samples.map(({ delivery }) => delivery))]);

/** Makes one chunk of a block's open frames. */
export function closeChunk(database: Database, block: number, find: FindDelivery): void {
  const latest = latestInBlock(database, block, find);
  const frames = joinFrames(openFrames(database, block).map(({ frames }) => frames));
  const samples = unpackSamples(frames);
  let [from, to] = [Infinity, -Infinity];
  for (const sample of samples) {
    forEachValue(sample, (_channel, _value, time) => {
      if (time < from) from = time;
      if (time > to) to = time;
    });
  }
  database.run(
    `INSERT INTO sample_chunks (block, first_message, last_message, received_at, from_time, to_time, deliveries, latest, frames)
    SELECT ?1, min(message_id),
      max(max(message_id), (SELECT coalesce(max(last_message), '') FROM sample_chunks WHERE block = ?1)),
      max(received_at), ?2, ?3, ?4, ?5, ?6
    FROM sample_frames JOIN sample_deliveries ON sample_deliveries.id = delivery WHERE block = ?1`,
    block,
    from,
    to,
    deliveriesOf([...latest, ...samples]),
    packFrames(latest),
    frames,
  );
  database.run('DELETE FROM sample_frames WHERE block = ?', block);
}
