import { once } from 'node:events';
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { Time } from '../../../shared/base/time.ts';
import type { ClockReading } from '../../../shared/lifecycle/own-clock.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import type { Limits, Retention } from '../../../shared/model/limits.ts';
import type { CarriedRecord, DeliverySettings, ReadingSettings } from '../../../shared/model/message.ts';
import { checkWithoutStoring, type Inspection } from '../../checking/check-without-storing.ts';
import { CheckedTables } from '../../checking/checked-tables.ts';
import { createPool } from '../../checking/pool.ts';
import { borrowedChunksOf } from '../../platform/files/borrowed-chunks.ts';
import { connect } from '../../platform/threads/calls.ts';
import { loadLocationTables } from '../../reference/locations/library.ts';
import type { SchemaChooser } from '../../reference/schemas/schema-source.ts';
import { Archive } from '../../storage/archive/archive.ts';
import type { CheckpointName } from '../../storage/archive/checkpoints.ts';
import { unpackFrame } from '../../storage/archive/frames.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import { correctTimes } from '../../storage/database/clock.ts';
import { Database } from '../../storage/database/database.ts';
import { withSmallLog } from '../../storage/database/disk-space.ts';
import { finishRemoval } from '../../storage/database/full-disk-clean-up.ts';
import { readMessage, updateMessage } from '../../storage/database/messages.ts';
import { NO_SUPPLIER, writeNote } from '../../storage/database/notes.ts';
import { type RereadScope, rereadPieces } from '../../storage/database/pieces.ts';
import { knownLocationsOf } from '../../storage/database/predefined.ts';
import { passesIntegrityCheck } from '../../storage/database/prepare.ts';
import { cleanUp, forgetSupplier } from '../../storage/database/retention.ts';
import { notePlacing } from '../../storage/items/sources.ts';
import { carriedRecords } from './carried-records.ts';
import { type CommitResult, commitDelivery, revalidateMessage } from './commit.ts';
import {
  checkArchived,
  checkBody,
  type DeliveryTerms,
  type PreparedDelivery,
  prepareDelivery,
  readPart,
  type WriterContext,
} from './read-part.ts';
import { repeatedTable } from './repeated-table.ts';
import { readEarlierLayers, rereadItems } from './reread-items.ts';
import { restoreCheckpoint } from './restore.ts';

export interface WriterData {
  databasePath: string;
  archiveFolder: string;
  /** Where the imported location tables are, and one more from the command line. */
  dataDir: string;
  locations: string | undefined;
}

/** Names one call, for its progress, its bytes and its cancellation. */
export interface CallHandle {
  id: string;
  limits: Limits;
}

export type WriterHost = SchemaChooser & {
  nextChunk(callId: string): Promise<Uint8Array | undefined>;
  progress(callId: string, bytes: number): void;
};

const [setup] = await once(parentPort as MessagePort, 'message');
const { databasePath, archiveFolder, dataDir, locations }: WriterData = setup;
const database = new Database(databasePath, 'write');
const archive = new Archive(archiveFolder);
const pool = createPool((fingerprint) => host.call('schemaSet', fingerprint));
const running = new Map<string, AbortController>();
const readAhead = new Map<string, { reading: Promise<PreparedDelivery>; locationChanges: number }>();
const checkedTables = new CheckedTables();
let locationChanges = 0;
const chooseSchema: WriterContext['chooseSchema'] = (question) => host.call('chooseSchema', question);

async function withContext<Result>(
  { id, limits }: CallHandle,
  supplierId: string,
  work: (context: WriterContext) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const knownLocations = knownLocationsOf(database, supplierId, await loadLocationTables(dataDir, locations));
    const onProgress = (bytes: number): void => void host.call('progress', id, bytes);
    return await work({
      database,
      archive,
      pool,
      chooseSchema,
      limits,
      knownLocations,
      signal: controller.signal,
      onProgress,
    });
  } finally {
    running.delete(id);
  }
}

/** The next chunk is fetched and unpacked while this one is worked on. */
async function* chunksFromHost<Chunk>(
  id: string,
  unpack: (chunk: Uint8Array) => Chunk | Promise<Chunk>,
): AsyncGenerator<Chunk> {
  const fetchNext = (): Promise<Chunk | undefined> =>
    host.call('nextChunk', id).then((chunk) => chunk && unpack(chunk));
  let next = fetchNext();
  for (let chunk = await next; chunk; chunk = await next) {
    next = fetchNext();
    next.catch(() => {});
    yield chunk;
  }
}

const prepareArchived = (context: WriterContext, receipt: Receipt): Promise<PreparedDelivery> =>
  prepareDelivery(context, (staged) => checkArchived(context, receipt, staged));

async function reread(scope: RereadScope): Promise<boolean> {
  const tables = await loadLocationTables(dataDir, locations);
  return rereadPieces(database, scope, (supplierId) => knownLocationsOf(database, supplierId, tables));
}

/** All writing to the database, and all reading of whole messages, happens on this thread. */
const methods = {
  /** Reads a small delivery while it is being synced to disk and waits in the queue. */
  readAhead(limits: Limits, receipt: Receipt): void {
    const reading = withContext({ id: receipt.id, limits }, receipt.supplierId, (context) =>
      prepareArchived(context, receipt),
    );
    reading.catch(() => {});
    readAhead.set(receipt.id, { reading, locationChanges });
  },

  /** Reads a large delivery while it comes. */
  async readAlong(handle: CallHandle, key: string, terms: DeliveryTerms): Promise<void> {
    const frames = chunksFromHost(handle.id, unpackFrame);
    const reading = withContext(handle, terms.supplierId, (context) =>
      prepareDelivery(context, (staged) => checkBody(context, terms, frames, staged)),
    );
    readAhead.set(key, { reading, locationChanges });
    await reading;
  },

  dropReadAhead(id: string): void {
    readAhead.get(id)?.reading.then(
      ({ staged }) => staged.discard(),
      () => {},
    );
    readAhead.delete(id);
  },

  commitDelivery(handle: CallHandle, receipt: Receipt, aheadKey: string = receipt.id): Promise<CommitResult> {
    const ahead = readAhead.get(aheadKey);
    const changesAtStart = ahead?.locationChanges ?? locationChanges;
    return withContext(handle, receipt.supplierId, async (context) => {
      await readEarlierLayers(context, receipt.supplierId);
      const repeated = await repeatedTable(context, receipt);
      if (repeated) methods.dropReadAhead(aheadKey);
      else readAhead.delete(aheadKey);
      const reading = repeated ? prepareDelivery(context, async () => repeated) : ahead?.reading;
      const result = await commitDelivery(context, receipt, await (reading ?? prepareArchived(context, receipt)));
      // If locations arrived while it was being read, some of its records were placed without them.
      const hasMissedSome = locationChanges !== changesAtStart;
      if (result.needsPlacing) locationChanges++;
      return { ...result, needsPlacing: result.needsPlacing || hasMissedSome };
    });
  },

  inspect: (
    handle: CallHandle,
    path: string | undefined,
    settings: DeliverySettings,
    now: Time,
    together?: boolean,
  ): Promise<Inspection> =>
    withContext(handle, NO_SUPPLIER, (context) =>
      checkWithoutStoring(path ? borrowedChunksOf(path) : chunksFromHost(handle.id, (chunk) => chunk), {
        ...context,
        settings,
        now,
        tables: together ? checkedTables : undefined,
      }),
    ),

  recordsOf: (handle: CallHandle, receipt: Receipt, ignoresStamps: boolean): Promise<CarriedRecord[]> =>
    withContext(handle, receipt.supplierId, async (context) => {
      const { pieces } = await readPart(context, receipt);
      return carriedRecords(database, pieces, ignoresStamps);
    }),

  revalidateMessage: (handle: CallHandle, receipt: Receipt, settings: DeliverySettings): Promise<void> =>
    withContext(handle, receipt.supplierId, (context) => revalidateMessage(context, receipt, settings)),

  restore: (handle: CallHandle, name: CheckpointName): Promise<void> =>
    withContext(handle, name.supplierId, (context) => restoreCheckpoint(context, name)),

  readEarlierLayers: (handle: CallHandle, supplierId: string): Promise<void> =>
    withContext(handle, supplierId, (context) => readEarlierLayers(context, supplierId)),

  rereadItems: (handle: CallHandle, supplierId: string, settings?: ReadingSettings): Promise<void> =>
    withContext(handle, supplierId, (context) => rereadItems(context, supplierId, settings)),

  correctTimes: (present: ClockReading): void => correctTimes(database, present),
  cancel: (callId: string): void => running.get(callId)?.abort(),
  /** Calling it starts this thread while the first message is still being archived. */
  warmUp: (messageBytes: number = 0): void => pool.warmUpFor(messageBytes),
  reread: (supplierId: string, settings: ReadingSettings): Promise<boolean> => reread({ supplierId, settings }),
  placeAgain(): Promise<boolean> {
    notePlacing(database);
    return reread('referring');
  },
  rereadAll: (): Promise<boolean> => reread('all'),
  noteNewTables: (): number => ++locationChanges,
  forget: (supplierId: string): Promise<void> => forgetSupplier(database, archive, supplierId),
  finishRemoval: (isCopy: boolean): Promise<void> =>
    withSmallLog(database, () => finishRemoval(database, archive, isCopy)),
  cleanUp(retention: Retention, now: Time, pending: string[], isLowOnSpace: boolean): Promise<boolean> {
    async function work(): Promise<boolean> {
      await finishRemoval(database, archive, false);
      return cleanUp(database, archive, retention, now, pending);
    }
    return isLowOnSpace ? withSmallLog(database, work) : work();
  },
  passesIntegrityCheck: (): boolean => passesIntegrityCheck(database),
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
