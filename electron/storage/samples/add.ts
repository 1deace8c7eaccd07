import type { Spot } from '../../../shared/document/positions.ts';
import type { PackedSample } from '../../checking/packed-sample.ts';
import type { Database } from '../database/database.ts';
import { closeChunk, FRAMES_PER_CHUNK } from './chunks.ts';
import { deliveryFinder, type SampleDelivery } from './deliveries.ts';
import { packFrames, type Sample } from './frame.ts';
import { blockOf, numberLayouts, slotOf } from './layouts.ts';

export interface CarriedSample {
  sample: PackedSample;
  /** In the message. */
  spot: Spot;
}

/** The blocks of a large feed are due together. Over this many deliveries they take turns, so that none waits long. */
const CLOSING_TURNS = 20;

function closeDueChunks(database: Database, blocks: number[]): void {
  const due = database.all<{ block: number }>(
    `SELECT block FROM sample_frames WHERE block IN (SELECT value FROM json_each(?))
    GROUP BY block HAVING count(*) >= ${FRAMES_PER_CHUNK} ORDER BY count(*) DESC LIMIT ?`,
    JSON.stringify(blocks),
    Math.ceil(blocks.length / CLOSING_TURNS),
  );
  const find = deliveryFinder(database);
  for (const { block } of due) closeChunk(database, block, find);
}

/** Stores a message's samples, inside the caller's transaction. Adding a message a second time changes nothing. */
export function addSamples(database: Database, from: SampleDelivery, carried: CarriedSample[]): void {
  if (!carried.length) return;
  const { supplierId, messageId, source, receivedAt, publishedAt, effect } = from;
  const { changes, id: delivery } = database.run(
    'INSERT OR IGNORE INTO sample_deliveries VALUES (NULL, ?, ?, ?, ?, ?, ?)',
    ...[supplierId, messageId, source, receivedAt, publishedAt, effect],
  );
  if (!changes) return;
  const layouts = carried.map(({ sample: [layout] }) => layout);
  const numbers = numberLayouts(database, supplierId, layouts);
  const bytes = Buffer.allocUnsafe(carried.reduce((sum, { sample: [, , values] }) => sum + values.length, 0));
  const blocks = new Map<number, Sample[]>();
  let end = 0;
  for (const [index, { sample, spot }] of carried.entries()) {
    const [, stated, values] = sample;
    const [number, start] = [numbers[index] as number, end];
    end += bytes.write(values, start, 'base64');
    const samples = blocks.get(blockOf(number)) ?? [];
    if (!samples.length) blocks.set(blockOf(number), samples);
    samples.push({ delivery, slot: slotOf(number), time: stated ?? publishedAt, bytes, start, end, spot: () => spot });
  }
  for (const [block, samples] of blocks)
    database.run('INSERT INTO sample_frames VALUES (?, ?, ?)', block, delivery, packFrames(samples));
  closeDueChunks(database, [...blocks.keys()]);
}
