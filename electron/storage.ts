import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { AppEvent } from '../shared/model/event.ts';
import type { Limits, Retention } from '../shared/model/limits.ts';
import type { Time } from '../shared/model/record.ts';
import { Archive } from './archive/archive.ts';
import { detectingLosses } from './export/lost-messages.ts';
import { backlog } from './ingest/backlog.ts';
import { createIntake } from './ingest/create-intake.ts';
import { createDeliveries } from './ingest/deliveries.ts';
import type { Intake } from './ingest/intake.ts';
import type { SchemaSource } from './ingest/schema-source.ts';
import { Turns } from './ingest/turns.ts';
import { linkWriter, type WriterLink } from './ingest/writer.ts';
import type { Signal } from './signal.ts';
import { Database } from './store/database.ts';
import { isDamage } from './store/faults.ts';
import { messageReader } from './store/messages.ts';
import { NO_SUPPLIER, readNote } from './store/notes.ts';
import { markDamaged, prepareDatabase } from './store/prepare.ts';
import { recordReader } from './store/records.ts';
import type { AttemptLog, Store } from './store/store.ts';
import type { Tasks } from './tasks.ts';

export interface StorageOptions {
  dataDir: string;
  /** Where the database and the archive go. Default: `dataDir`. */
  storeDir?: string;
  locations?: string;
  findSchema: SchemaSource;
  settings(): { limits: Limits; retention: Retention };
  tasks: Tasks;
  events: Signal<AppEvent>;
  now(): Time;
}

export interface Upkeep {
  /** What the user should know about the store, such as that it was rebuilt. */
  notice(): string | undefined;
  /** Applies what is archived but not applied. */
  catchUp(): Promise<void>;
  cleanUp(now?: Time): Promise<void>;
  /** The same, unless any process has done it in the last minutes. */
  cleanUpIfDue(): Promise<void>;
  /** Checks the whole database. */
  verify(): Promise<void>;
  /** To be told of any error that a query may have thrown. Damage is repaired at the next start. */
  suspect(error: unknown): void;
}

export interface Storage {
  store: Store;
  intake: Intake;
  upkeep: Upkeep;
  close(): Promise<void>;
}

const CLEAN_UP_EVERY_MS = 10 * 60 * 1000;
/** Work that takes longer is cut off at closing. Its message is archived, and is applied at the next start. */
const CLOSING_MS = 3000;

function attemptLog(database: Database, writer: WriterLink): AttemptLog {
  const sql =
    'SELECT attempt FROM attempts WHERE supplier_id = ? AND at BETWEEN ? AND ? ORDER BY at DESC, rowid DESC LIMIT ?';
  return {
    add: (supplierId, at, attempt) => writer.call('addAttempt', supplierId, at, attempt),
    list: (supplierId, { from = 0, to = Number.MAX_SAFE_INTEGER, limit = -1 } = {}) =>
      database.all<{ attempt: string }>(sql, supplierId, from, to, limit).map(({ attempt }) => JSON.parse(attempt)),
  };
}

/** Opens the archive and the database. This thread only reads the database; the writer starts at first need. */
export function openStorage(options: StorageOptions): Storage {
  const { dataDir, storeDir = dataDir, locations, settings, tasks, events, now } = options;
  const databasePath = join(storeDir, 'store.db');
  const archiveFolder = join(storeDir, 'archive');
  let notice = prepareDatabase(databasePath);
  const database = new Database(databasePath, 'read');
  const archive = new Archive(archiveFolder);
  const limits = (): Limits => settings().limits;
  const writer = linkWriter({ databasePath, archiveFolder, dataDir, locations }, options.findSchema, limits);
  const turns = new Turns();
  const parts = { dataDir, archive, database, writer, turns, tasks, events, limits, now };
  const deliveries = createDeliveries(parts);

  function noteDamage(): void {
    markDamaged(databasePath);
    notice = 'The database is damaged. Restart DATEX II Viewer: it will then be rebuilt from the archived messages.';
    events.emit({ topic: 'settings' });
  }

  async function cleanUp(at: Time = Date.now()): Promise<void> {
    await writer.call('setNote', NO_SUPPLIER, 'cleaned-at', Date.now());
    const pending = await Array.fromAsync(backlog(archive, database), ({ sha256 }) => sha256);
    const work = (): Promise<boolean> =>
      turns.take(NO_SUPPLIER, () => writer.call('cleanUp', settings().retention, at, pending));
    if (await tasks.run('Cleaning up', work)) events.emit({ topic: 'records-reset' });
    events.emit({ topic: 'messages' });
  }

  return {
    store: {
      messages: detectingLosses(messageReader(database, archive)),
      records: recordReader(database, databasePath),
      attempts: attemptLog(database, writer),
      notes: {
        get: (supplierId, name) => readNote(database, supplierId, name),
        set: (supplierId, name, value) => writer.call('setNote', supplierId, name, value),
      },
    },
    intake: createIntake(parts, deliveries),
    upkeep: {
      notice: () => notice,
      catchUp: deliveries.catchUp,
      cleanUp,
      async cleanUpIfDue() {
        const cleanedAt = readNote<Time>(database, NO_SUPPLIER, 'cleaned-at') ?? 0;
        if (Math.abs(Date.now() - cleanedAt) >= CLEAN_UP_EVERY_MS) await cleanUp();
      },
      async verify() {
        if (!(await writer.call('isSound'))) noteDamage();
      },
      suspect: (error) => void (isDamage(error) && noteDamage()),
    },
    async close() {
      await Promise.race([turns.idle(), setTimeout(CLOSING_MS, undefined, { ref: false })]);
      // The last connection to close folds the write-ahead log into the database, and only the writer's can.
      database.close();
      await writer.close();
    },
  };
}
