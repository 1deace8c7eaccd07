import { setImmediate } from 'node:timers/promises';
import { DAY, type Time } from '../../../shared/base/time.ts';
import type { Retention } from '../../../shared/model/limits.ts';
import type { Database } from '../database/database.ts';
import { NOT_KEPT } from '../database/notes.ts';
import { closeChunk, deliveriesOf } from './chunks.ts';
import { deliveryFinder, inOrderOfReceipt } from './deliveries.ts';
import { unpackSamples } from './frame.ts';
import { packHours } from './hours.ts';
import { removeUnusedLayouts } from './layouts.ts';

/** Of the database's size limit. Measurements have that much beside it, so that they never push out an accident. */
const VALUES_SHARE = 3 / 8;
const HOURS_SHARE = 1 / 8;
const HOURS_KEPT = 400 * DAY;
const CHUNKS_PER_STEP = 12;

const CHUNKS = 'sample_chunks JOIN sample_blocks ON sample_blocks.id = block';
const SIZES = { frames: 'length(frames) + length(latest)', hours: 'length(hours)' };

/** What the values take, which does not count against other history. */
export const sampleBytes = (database: Database): number =>
  database.value(`SELECT (SELECT total(length(frames)) FROM sample_frames)
    + total(length(frames)) + total(length(latest)) + total(length(hours)) FROM sample_chunks`) ?? 0;

interface Chunk {
  id: number;
  frames: Uint8Array;
  latest: Uint8Array;
}

/** Puts the hours of a block's first chunks into the last of them, whose latest samples the later ones build on. */
function summarise(database: Database, block: number, chunks: Chunk[]): void {
  const [first, last] = [chunks[0] as Chunk, chunks.at(-1) as Chunk];
  const samples = chunks.flatMap(({ frames }) => unpackSamples(frames));
  database.run(
    `UPDATE sample_chunks SET frames = NULL, hours = ?4, deliveries = ?5, (from_time, to_time) = (
      SELECT min(from_time), max(to_time) FROM sample_chunks WHERE block = ?1 AND id BETWEEN ?2 AND ?3) WHERE id = ?3`,
    ...[block, first.id, last.id],
    packHours(inOrderOfReceipt(samples, deliveryFinder(database))),
    deliveriesOf(unpackSamples(last.latest)),
  );
  database.run('DELETE FROM sample_chunks WHERE block = ? AND id >= ? AND id < ?', block, first.id, last.id);
  const sql =
    "UPDATE sample_chunks SET latest = NULL, deliveries = '[]' WHERE block = ? AND id < ? AND latest NOT NULL";
  database.run(sql, block, last.id);
}

async function summariseUntil(database: Database, until: Time, supplierId: string | null): Promise<void> {
  const blocks = database.all<{ block: number; last: number }>(
    `SELECT block, max(sample_chunks.id) AS last FROM ${CHUNKS}
    WHERE frames NOT NULL AND received_at <= ? AND supplier_id = coalesce(?, supplier_id) AND ${NOT_KEPT} GROUP BY block`,
    until,
    supplierId,
  );
  const sql = `SELECT id, frames, latest FROM sample_chunks WHERE block = ? AND id <= ? AND frames NOT NULL
    ORDER BY id LIMIT ${CHUNKS_PER_STEP}`;
  for (const { block, last } of blocks) {
    for (let isDone = false; !isDone; await setImmediate()) {
      database.transaction(() => {
        const chunks = database.all<Chunk>(sql, block, last);
        if (chunks.length) summarise(database, block, chunks);
        isDone = chunks.length < CHUNKS_PER_STEP;
      });
    }
  }
}

function removeHoursUntil(database: Database, until: Time, supplierId: string | null): void {
  database.run(
    `UPDATE sample_chunks SET hours = NULL WHERE hours NOT NULL AND received_at <= ?
      AND block IN (SELECT id FROM sample_blocks WHERE supplier_id = coalesce(?, supplier_id) AND ${NOT_KEPT})`,
    until,
    supplierId,
  );
}

/** While a kind of history is over its share, the first quarter of the time of the supplier that has the most. */
function* excess(database: Database, kind: keyof typeof SIZES, maxBytes: number): Generator<[Time, string]> {
  const sql = `SELECT supplier_id AS supplierId, total(${SIZES[kind]}) AS bytes, min(received_at) AS first,
    max(received_at) AS last FROM ${CHUNKS} WHERE ${kind} NOT NULL AND ${NOT_KEPT} GROUP BY 1 ORDER BY 2 DESC`;
  for (;;) {
    const all = database.all<{ supplierId: string; bytes: number; first: Time; last: Time }>(sql);
    const [largest] = all;
    if (!largest || all.reduce((sum, { bytes }) => sum + bytes, 0) <= maxBytes) return;
    yield [largest.first + (largest.last - largest.first) / 4, largest.supplierId];
  }
}

/** A block that its supplier has gone on without loses its latest samples too. */
function removeAbandoned(database: Database, cutoff: Time): void {
  database.run(
    `UPDATE sample_chunks SET latest = NULL, deliveries = '[]' WHERE frames IS NULL AND latest NOT NULL AND block IN (
      WITH ends AS MATERIALIZED (
        SELECT block, supplier_id, layer, max(received_at) AS at FROM (
          SELECT block, received_at FROM sample_chunks
          UNION ALL SELECT block, received_at FROM sample_frames JOIN sample_deliveries ON id = delivery)
        JOIN sample_blocks ON id = block GROUP BY block)
      SELECT block FROM (SELECT block, at, max(at) OVER (PARTITION BY supplier_id, layer) AS newest FROM ends)
      WHERE at <= ?1 AND newest > ?1)`,
    cutoff,
  );
}

function removeUnused(database: Database): void {
  database.run('DELETE FROM sample_chunks WHERE frames IS NULL AND hours IS NULL AND latest IS NULL');
  database.run(`DELETE FROM sample_deliveries WHERE id NOT IN (
    SELECT delivery FROM sample_frames UNION SELECT value FROM sample_chunks, json_each(deliveries))`);
  removeUnusedLayouts(database);
}

/** Single values that are past a limit become hourly summaries, and those go in the end. The latest values stay. */
export async function cleanUpSamples(database: Database, { days, databaseBytes }: Retention, now: Time): Promise<void> {
  // By the day, so that few hours are cut in two.
  const cutoff = days >= 2 ? Math.floor(now / DAY - days) * DAY : now - days * DAY;
  const slow = database.all<{ block: number }>(
    `SELECT DISTINCT block FROM sample_frames WHERE delivery IN (SELECT id FROM sample_deliveries WHERE received_at <= ?)`,
    cutoff,
  );
  for (const { block } of slow) {
    database.transaction(() => closeChunk(database, block, deliveryFinder(database)));
    await setImmediate();
  }
  await summariseUntil(database, cutoff, null);
  for (const due of excess(database, 'frames', databaseBytes * VALUES_SHARE)) await summariseUntil(database, ...due);
  database.transaction(() => {
    removeHoursUntil(database, Math.min(cutoff, now - HOURS_KEPT), null);
    for (const due of excess(database, 'hours', databaseBytes * HOURS_SHARE)) removeHoursUntil(database, ...due);
    removeAbandoned(database, cutoff);
    removeUnused(database);
  });
}

/** Inside the caller's transaction. */
export function forgetSupplierSamples(database: Database, supplierId: string): void {
  for (const table of ['sample_blocks', 'sample_layouts', 'sample_deliveries'])
    database.run(`DELETE FROM ${table} WHERE supplier_id = ?`, supplierId);
}
