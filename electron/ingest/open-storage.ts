import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Limits, Retention } from '../../shared/model/limits.ts';
import type { Message } from '../../shared/model/message.ts';
import { ByteReader } from '../platform/bytes/byte-reader.ts';
import { KeyedQueue } from '../platform/keyed-queue.ts';
import { createSignal, type Signal } from '../platform/signal.ts';
import { isDamage, isDiskFull, type WriteFault } from '../platform/storage-faults.ts';
import { loadLocationTables } from '../reference/locations/library.ts';
import type { SchemaSource } from '../reference/schemas/schema-source.ts';
import { Archive } from '../storage/archive/archive.ts';
import { DatabaseAccess } from '../storage/database/access.ts';
import type { Database } from '../storage/database/database.ts';
import { messageReader } from '../storage/database/messages.ts';
import { readNote } from '../storage/database/notes.ts';
import { markDamaged } from '../storage/database/prepare.ts';
import { recordReader } from '../storage/database/records.ts';
import { itemReader } from '../storage/items/reader.ts';
import { detectingLosses } from '../storage/lost-messages.ts';
import type { AttemptLog, Store } from '../storage/store.ts';
import { type CleanUp, createCleanUp } from './clean-up.ts';
import { createDeliveries, type Deliveries, type IngestParts } from './deliveries.ts';
import { createIngest, type Ingest } from './ingest.ts';
import { createRecovery, type Recovery } from './recovery.ts';
import { linkWriter, type WriterLink } from './writer-link.ts';

export interface StorageOptions extends Pick<IngestParts, 'dataDir' | 'tasks' | 'events' | 'now'> {
  /** Where the database and the archive go. Default: `dataDir`. */
  storeDir?: string;
  locations?: string;
  findSchema: SchemaSource;
  settings(): { limits: Limits; retention: Retention };
  /** Those that a clean-up leaves whole. */
  keptSuppliers?(): string[];
}

export interface StoreMaintenance
  extends CleanUp,
    Pick<Recovery, 'catchUp' | 'recheck'>,
    Pick<Deliveries, 'correctTimes'> {
  /** What the user should know about the store, such as that it was rebuilt. */
  notice(): string | undefined;
  /** Each notice that arises after the store was opened. */
  noticed: Signal<string>;
  /** Why nothing can be stored at present. */
  writeFault(): WriteFault | undefined;
  /** Checks the whole database. */
  verify(): Promise<void>;
  /** Call with any error that a query threw. If it shows damage, the database is rebuilt at the next start. */
  reportError(error: unknown): void;
}

export interface Storage {
  store: Store;
  ingest: Ingest;
  maintenance: StoreMaintenance;
  close(): Promise<void>;
}

const LOSSES_NAMED = 3;
/** Work that takes longer is cut off at closing. Its message is archived, and is applied at the next start. */
const CLOSING_MS = 3000;

type Guard = <Parameters extends unknown[], Result>(
  write: (...parameters: Parameters) => Promise<Result>,
) => (...parameters: Parameters) => Promise<Result>;

function lossNotice(losses: Message[]): string {
  const named = losses.slice(0, LOSSES_NAMED).map(({ id, cause }) => `${id}: ${cause}`);
  const more = losses.length > LOSSES_NAMED ? ['The others are listed as unreadable among the messages.'] : [];
  const count = losses.length === 1 ? '1 archived message' : `${losses.length} archived messages`;
  const effect = 'so records may be missing or out of date until the supplier sends a snapshot.';
  return [`${count} could not be read back, ${effect}`, ...named, ...more].join(' ');
}

function attemptLog(database: Database, writer: WriterLink, ifWritable: Guard): AttemptLog {
  const sql =
    'SELECT attempt FROM attempts WHERE supplier_id = ? AND at BETWEEN ? AND ? ORDER BY at DESC, rowid DESC LIMIT ?';
  return {
    add: ifWritable((supplierId, at, attempt) => writer.call('addAttempt', supplierId, at, attempt)),
    list: (supplierId, { from = 0, to = Number.MAX_SAFE_INTEGER, limit = -1 } = {}) =>
      database.all<{ attempt: string }>(sql, supplierId, from, to, limit).map(({ attempt }) => JSON.parse(attempt)),
  };
}

/** Opens the archive and the database. This thread only reads the database; the writer starts at first need. */
export function openStorage(options: StorageOptions): Storage {
  const { dataDir, storeDir = dataDir, locations, settings, keptSuppliers, tasks, events, now } = options;
  const databasePath = join(storeDir, 'store.db');
  const archiveFolder = join(storeDir, 'archive');
  // Updated in place, so that holders of the reader switch to the reopened database.
  const access = new DatabaseAccess(databasePath, () => Object.assign(records, recordReader(database, access.address)));
  const { database } = access;
  const records = recordReader(database, access.address);
  const archive = new Archive(archiveFolder);
  const limits = (): Limits => settings().limits;
  const retention = (): Retention => settings().retention;
  const writer = linkWriter({
    databasePath: () => access.writableAddress(),
    archiveFolder,
    dataDir,
    locations,
    findSchema: options.findSchema,
    limits,
    onError: onWriterError,
  });
  const supplierQueue = new KeyedQueue();
  const parts = { dataDir, archive, database, writer, supplierQueue, tasks, events, limits, now };
  const deliveries = createDeliveries(parts);
  const ingest = createIngest(parts, deliveries);
  const recovery = createRecovery({ dataDir, access, writer, events, catchUp });
  const noticed = createSignal<string>();
  let losses: string | undefined;
  deliveries.lost.listen((messages) => {
    losses = lossNotice(messages);
    noticed.emit(losses);
    events.emit({ topic: 'settings' });
  });
  const ifWritable: Guard =
    (write) =>
    async (...parameters) => {
      await recovery.requireWritable();
      return write(...parameters);
    };

  async function catchUp(): Promise<void> {
    await deliveries.catchUp();
    if (archive.hasRemovalMark()) await writer.call('finishRemoval', access.readOnlyCause !== undefined);
  }

  function reportError(error: unknown): void {
    if (isDamage(error)) noteDamage();
  }

  function onWriterError(error: unknown): void {
    reportError(error);
    if (isDiskFull(error)) access.markDiskFull();
  }

  const deliver: Ingest['deliver'] = async (target, body, ...rest) => {
    await recovery.requireWritable().catch(async (error) => {
      // An unstarted generator cannot be closed, so one byte is read first. Closing it frees the connection.
      const reader = new ByteReader(body);
      if (await reader.peek(1).catch(() => undefined)) await reader.close();
      throw error;
    });
    try {
      const message = await ingest.deliver(target, body, ...rest);
      access.clearDiskFull();
      return message;
    } catch (error) {
      if (isDiskFull(error)) access.markDiskFull();
      throw error;
    }
  };

  function noteDamage(): void {
    // Without locks, another process's write can look like damage.
    if (access.readOnlyCause) return;
    markDamaged(databasePath);
    access.notice =
      'The database is damaged. Restart DATEX II Viewer: it will then be rebuilt from the archived messages.';
    events.emit({ topic: 'settings' });
  }

  return {
    store: {
      messages: detectingLosses(messageReader(database, archive)),
      records,
      items: itemReader({
        database,
        address: () => access.address,
        locationTables: () => loadLocationTables(dataDir, locations),
      }),
      attempts: attemptLog(database, writer, ifWritable),
      notes: {
        get: (supplierId, name) => readNote(database, supplierId, name),
        set: ifWritable((supplierId, name, value) => writer.call('setNote', supplierId, name, value)),
      },
    },
    ingest: {
      ...ingest,
      deliver,
      revalidate: ifWritable(ingest.revalidate),
      reread: ifWritable(ingest.reread),
      forget: ifWritable(ingest.forget),
      pin: ifWritable(ingest.pin),
    },
    maintenance: {
      notice: () => [access.notice, losses].filter(Boolean).join(' ') || undefined,
      noticed,
      writeFault: () => access.fault(),
      recheck: recovery.recheck,
      catchUp: recovery.catchUp,
      correctTimes: async () => (access.fault() ? undefined : deliveries.correctTimes()),
      ...createCleanUp({ ...parts, access, recovery, retention, keptSuppliers, correctTimes: deliveries.correctTimes }),
      async verify() {
        if (!access.readOnlyCause && !(await writer.call('passesIntegrityCheck'))) noteDamage();
      },
      reportError,
    },
    async close() {
      await Promise.race([supplierQueue.idle(), setTimeout(CLOSING_MS, undefined, { ref: false })]);
      // The last connection to close checkpoints the write-ahead log, and only the writer's is able to.
      database.close();
      await writer.close();
      access.removeCopy();
    },
  };
}
