import type { Time } from '../../../shared/base/time.ts';
import { type ClockReading, type ClockRun, withMessage, withShifts } from '../../../shared/lifecycle/own-clock.ts';
import { shiftSamples } from '../samples/deliveries.ts';
import type { Database } from './database.ts';
import { NO_SUPPLIER, readNote, writeNote } from './notes.ts';

const NOTE = 'clock-runs';
/** A shift computed from the current clock varies a little each time, which is not worth rewriting history for. */
const MIN_CHANGE_MS = 100;

export const readRuns = (database: Database): ClockRun[] => readNote(database, NO_SUPPLIER, NOTE) ?? [];

function shiftTimes(database: Database, { firstId, lastId }: ClockRun, by: number): void {
  const inRun = [firstId, lastId];
  database.run(
    `UPDATE messages SET received_at = received_at + ?3,
      message = json_set(message, '$.receivedAt', CAST(received_at + ?3 AS INTEGER)) WHERE id BETWEEN ?1 AND ?2`,
    ...inRun,
    by,
  );
  shiftSamples(database, firstId, lastId, by);
  database.run(
    'UPDATE item_deliveries SET received_at = received_at + ?3 WHERE message_id BETWEEN ?1 AND ?2',
    ...inRun,
    by,
  );
  database.run('UPDATE states SET since = since + ?3 WHERE message_id BETWEEN ?1 AND ?2', ...inRun, by);
  database.run(
    `UPDATE states SET until = coalesce((
      SELECT since FROM states AS next WHERE next.key = states.key AND next.revision > states.revision
      ORDER BY next.revision LIMIT 1), until)
    WHERE until IS NOT NULL AND key IN (SELECT key FROM states WHERE message_id BETWEEN ?1 AND ?2)`,
    ...inRun,
  );
}

function changedShifts(runs: ClockRun[], present: ClockReading): Map<ClockRun, number> {
  const shifted = withShifts(runs, present);
  const changes = runs.map((run, index) => [run, (shifted[index] as ClockRun).shift - run.shift] as const);
  return new Map(changes.some(([, by]) => Math.abs(by) >= MIN_CHANGE_MS) ? changes.filter(([, by]) => by) : []);
}

function correct(database: Database, runs: ClockRun[], present: ClockReading): boolean {
  const changes = changedShifts(runs, present);
  for (const [run, by] of changes) {
    shiftTimes(database, run, by);
    run.shift += by;
  }
  writeNote(database, NO_SUPPLIER, NOTE, runs);
  return changes.size > 0;
}

/** Whether the clock shows that stored times of receipt are wrong. */
export const needsCorrecting = (database: Database, present: ClockReading): boolean =>
  changedShifts(readRuns(database), present).size > 0;

export function correctTimes(database: Database, present: ClockReading): void {
  database.transaction(() => correct(database, readRuns(database), present));
}

/** A message's time in history, inside the transaction that stores it. Earlier times are corrected to fit. */
export function timeOfReceipt(
  database: Database,
  id: string,
  reading: ClockReading,
): { time: Time; hasCorrected: boolean } {
  const runs = withMessage(readRuns(database), id, reading);
  const { to, bootedAt } = runs.at(-1) as ClockRun;
  const hasCorrected = correct(database, runs, { time: to, bootedAt });
  return { time: reading.time + (runs.findLast(({ firstId }) => firstId <= id)?.shift ?? 0), hasCorrected };
}
