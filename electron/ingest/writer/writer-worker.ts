import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Time } from '../../../shared/base/time.ts';
import type { ClockReading } from '../../../shared/lifecycle/own-clock.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import type { Limits, Retention } from '../../../shared/model/limits.ts';
import type { CarriedRecord, DeliverySettings, ReadingSettings } from '../../../shared/model/message.ts';
import { checkWithoutStoring, type Inspection } from '../../checking/check-without-storing.ts';
import { createPool } from '../../checking/pool.ts';
import { bytesOfFile } from '../../platform/files/message-files.ts';
import { connect } from '../../platform/threads/calls.ts';
import { loadLocationTables } from '../../reference/locations/library.ts';
import type { SchemaChoice, SchemaQuestion, SchemaSet } from '../../reference/schemas/schema-source.ts';
import { Archive } from '../../storage/archive/archive.ts';
import type { CheckpointName } from '../../storage/archive/checkpoints.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import { correctTimes } from '../../storage/database/clock.ts';
import { Database } from '../../storage/database/database.ts';
import { withSmallLog } from '../../storage/database/little-room.ts';
import { finishRemoval } from '../../storage/database/make-room.ts';
import { readMessage, updateMessage } from '../../storage/database/messages.ts';
import { NO_SUPPLIER, writeNote } from '../../storage/database/notes.ts';
import { type RereadScope, rereadPieces } from '../../storage/database/pieces.ts';
import { gazetteerOf } from '../../storage/database/predefined.ts';
import { isSound } from '../../storage/database/prepare.ts';
import { cleanUp, forgetSupplier } from '../../storage/database/retention.ts';
import { incomingRecords } from '../../storage/database/states.ts';
import { restoreCheckpoint } from './restore.ts';
import { type Job, judgeAgain, type Reading, readDelivery, readPart, type TakenIn, takeIn } from './take-in.ts';

export interface WriterData {
  databasePath: string;
  archiveFolder: string;
  /** Where the imported location tables are, and one more from the command line. */
  dataDir: string;
  locations: string | undefined;
}

/** Names one call, for its progress, its bytes and its cancellation. */
export interface Ticket {
  id: string;
  limits: Limits;
}

export type WriterHost = {
  chooseSchema(question: SchemaQuestion): Promise<SchemaChoice>;
  schemaSet(fingerprint: string): SchemaSet;
  nextChunk(ticketId: string): Promise<Uint8Array | undefined>;
  progress(ticketId: string, bytes: number): void;
};

const { databasePath, archiveFolder, dataDir, locations }: WriterData = workerData;
const database = new Database(databasePath, 'write');
const archive = new Archive(archiveFolder);
const pool = createPool({ schemaSet: (fingerprint) => host.call('schemaSet', fingerprint) });
const running = new Map<string, AbortController>();
const readAhead = new Map<string, { reading: Promise<Reading>; locationChanges: number }>();
let locationChanges = 0;
const chooseSchema: Job['chooseSchema'] = (question) => host.call('chooseSchema', question);

async function withJob<Result>(
  { id, limits }: Ticket,
  supplierId: string,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const gazetteer = gazetteerOf(database, supplierId, await loadLocationTables(dataDir, locations));
    const onProgress = (bytes: number): void => void host.call('progress', id, bytes);
    return await work({
      database,
      archive,
      pool,
      chooseSchema,
      limits,
      gazetteer,
      signal: controller.signal,
      onProgress,
    });
  } finally {
    running.delete(id);
  }
}

async function* chunksFromHost(id: string): AsyncGenerator<Uint8Array> {
  // The next chunk is read while this one is worked on.
  let next = host.call('nextChunk', id);
  for (let chunk = await next; chunk; chunk = await next) {
    next = host.call('nextChunk', id);
    next.catch(() => {});
    yield chunk;
  }
}

async function reread(scope: RereadScope): Promise<boolean> {
  const tables = await loadLocationTables(dataDir, locations);
  return rereadPieces(database, scope, (supplierId) => gazetteerOf(database, supplierId, tables));
}

/** All writing to the database, and all reading of whole messages, happens on this thread. */
const methods = {
  /** Reads a small delivery while it is being synced and waits for its turn. */
  readAhead(limits: Limits, receipt: Receipt): void {
    const reading = withJob({ id: receipt.id, limits }, receipt.supplierId, (job) => readDelivery(job, receipt));
    reading.catch(() => {});
    readAhead.set(receipt.id, { reading, locationChanges });
  },

  dropReadAhead(id: string): void {
    readAhead.get(id)?.reading.then(
      ({ stage }) => stage.discard(),
      () => {},
    );
    readAhead.delete(id);
  },

  takeIn(ticket: Ticket, receipt: Receipt): Promise<TakenIn> {
    const ahead = readAhead.get(receipt.id);
    readAhead.delete(receipt.id);
    const changesAtStart = ahead?.locationChanges ?? locationChanges;
    return withJob(ticket, receipt.supplierId, async (job) => {
      const taken = await takeIn(job, await (ahead?.reading ?? readDelivery(job, receipt)));
      // Locations that came while it was being read have not met all of its records.
      const hasMissedSome = locationChanges !== changesAtStart;
      if (taken.needsPlacing) locationChanges++;
      return { ...taken, needsPlacing: taken.needsPlacing || hasMissedSome };
    });
  },

  inspect: (ticket: Ticket, path: string | undefined, settings: DeliverySettings, now: Time): Promise<Inspection> =>
    withJob(ticket, NO_SUPPLIER, (job) =>
      checkWithoutStoring(path ? bytesOfFile(path) : chunksFromHost(ticket.id), { ...job, settings, now }),
    ),

  recordsOf: (ticket: Ticket, receipt: Receipt): Promise<CarriedRecord[]> =>
    withJob(ticket, receipt.supplierId, async (job) => {
      const { pieces } = await readPart(job, receipt);
      return incomingRecords(database, pieces).map(({ situationId, id, version, type, digest, spot }) => ({
        situationId,
        id,
        version,
        type,
        digest,
        spot,
      }));
    }),

  judgeAgain: (ticket: Ticket, receipt: Receipt, settings: DeliverySettings): Promise<void> =>
    withJob(ticket, receipt.supplierId, (job) => judgeAgain(job, receipt, settings)),

  restore: (ticket: Ticket, name: CheckpointName): Promise<void> =>
    withJob(ticket, name.supplierId, (job) => restoreCheckpoint(job, name)),

  correctTimes: (present: ClockReading): void => correctTimes(database, present),
  cancel: (ticketId: string): void => running.get(ticketId)?.abort(),
  /** Starts a piece worker while the first message is still being archived. */
  warmUp: (): Promise<void> => pool.call('start'),
  reread: (supplierId: string, settings: ReadingSettings): Promise<boolean> => reread({ supplierId, settings }),
  placeAgain: (): Promise<boolean> => reread('referring'),
  rereadAll: (): Promise<boolean> => reread('all'),
  noteNewTables: (): number => ++locationChanges,
  forget: (supplierId: string): Promise<void> => forgetSupplier(database, archive, supplierId),
  finishRemoval: (isCopy: boolean): Promise<void> =>
    withSmallLog(database, () => finishRemoval(database, archive, isCopy)),
  cleanUp(retention: Retention, now: Time, pending: string[], hasLittleRoom: boolean): Promise<boolean> {
    async function work(): Promise<boolean> {
      await finishRemoval(database, archive, false);
      return cleanUp(database, archive, retention, now, pending);
    }
    return hasLittleRoom ? withSmallLog(database, work) : work();
  },
  isSound: (): boolean => isSound(database),
  setNote: (supplierId: string, name: string, value: unknown): void => writeNote(database, supplierId, name, value),
  close: (): void => database.close(),

  pin(id: string, pinned: boolean): void {
    database.transaction(() => {
      const message = readMessage(database, id);
      if (message) updateMessage(database, { ...message, pinned });
    });
  },

  addAttempt(supplierId: string, at: Time, attempt: Attempt): void {
    database.run('INSERT INTO attempts VALUES (?, ?, ?)', supplierId, Math.round(at), JSON.stringify(attempt));
  },
};

export type Writer = typeof methods;

const host = connect<WriterHost>(parentPort as MessagePort, methods);
