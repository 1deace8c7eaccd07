import type { Time } from '../../shared/base/time.ts';
import type { Limits } from '../../shared/model/limits.ts';
import { type Arrival, type DeliverySettings, type Message, readingSettingsOf } from '../../shared/model/message.ts';
import type { Bytes } from '../platform/bytes/byte-reader.ts';
import { MESSAGE_START } from '../platform/bytes/unreadable.ts';
import type { KeyedQueue } from '../platform/keyed-queue.ts';
import { type AppEvents, createSignal, type Signal } from '../platform/signal.ts';
import { explainStorageFault, isStorageFault } from '../platform/storage-faults.ts';
import type { RunningTask, Tasks } from '../platform/tasks.ts';
import type { Archive, Draft } from '../storage/archive/archive.ts';
import type { CheckpointName } from '../storage/archive/checkpoints.ts';
import { SMALL_BYTES } from '../storage/archive/frames.ts';
import { idAfter, type Receipt, readClock } from '../storage/archive/receipt.ts';
import { awaitsRestoring } from '../storage/database/checkpoint.ts';
import { needsCorrecting } from '../storage/database/clock.ts';
import type { Database } from '../storage/database/database.ts';
import { lastMessageId } from '../storage/database/messages.ts';
import { hasOutdatedPieces } from '../storage/database/pieces.ts';
import { readLastTable } from '../storage/items/last-table.ts';
import { readSources, withUnreadLayers } from '../storage/items/sources.ts';
import { backlog, isClaimed } from './backlog.ts';
import type { DeliveryTarget, Ingest, WorkOptions } from './ingest.ts';
import { type ReadAlong, startReadAlong } from './read-along.ts';
import type { CommitResult } from './writer/commit.ts';
import type { WriterLink } from './writer-link.ts';

export interface IngestParts {
  dataDir: string;
  archive: Archive;
  database: Database;
  writer: WriterLink;
  supplierQueue: KeyedQueue;
  tasks: Tasks;
  events: AppEvents;
  limits(): Limits;
  now(): Time;
}

export interface Deliveries extends Pick<Ingest, 'deliver' | 'delivered'> {
  /** Applies what is archived but not applied. */
  catchUp(): Promise<void>;
  /** Corrects the stored times of receipt, if the clock has been set since. */
  correctTimes(): Promise<void>;
  /** The archived messages that a catch-up could not read. */
  lost: Signal<Message[]>;
}

/** In a catch-up, a larger message shows its own progress. */
const LARGE_BYTES = 4 * 1024 * 1024;

/** Picks these fields, so that the supplier's other settings are not written into a receipt. */
export function settingsOf(supplier: DeliverySettings): DeliverySettings {
  const { updates, schemaSet, rules } = supplier;
  const addresses = supplier.addresses?.map(({ name }) => ({ name }));
  return { updates, schemaSet, rules, addresses, ...readingSettingsOf(supplier) };
}

export type WorkTask = RunningTask & { length: number | null };

export function withOptions(task: RunningTask, { signal, length }: WorkOptions): WorkTask {
  return { ...task, signal: signal ? AbortSignal.any([task.signal, signal]) : task.signal, length: length ?? null };
}

export function createDeliveries(parts: IngestParts): Deliveries {
  const { dataDir, archive, database, writer, supplierQueue, tasks, events, limits, now } = parts;
  const delivered = createSignal<Message>();
  const lost = createSignal<Message[]>();
  const failedTwice = new WeakSet<Receipt>();
  const inProgress = new Set<string>();
  const readingAlong = new Set<string>();
  let hasBacklog = false;
  let isWarm = false;
  let lastId = '';

  function noteId(id: string | undefined): void {
    if (id !== undefined && id > lastId) lastId = id;
  }

  /** Retries once, in case the worker died. A second failure is stored as unreadable, or each start would retry it. */
  async function commitDelivery(
    receipt: Receipt,
    { signal, report }: RunningTask,
    aheadKey?: string,
  ): Promise<CommitResult> {
    const options = { signal, onProgress: (bytes: number) => report(bytes, receipt.size) };
    const attempt = (one: Receipt): Promise<CommitResult> =>
      writer.withHandle(options, (handle) => writer.call('commitDelivery', handle, one, aheadKey));
    try {
      return await attempt(receipt).catch(() => attempt(receipt));
    } catch (error) {
      if (signal.aborted || isStorageFault(error)) throw error;
      failedTwice.add(receipt);
      const message = `The message is archived, but DATEX II Viewer failed to process it. ${(error as Error).message}`;
      return await attempt({ ...receipt, isLost: true, failure: { rule: 'xml', message, spot: MESSAGE_START } });
    }
  }

  async function apply(
    receipt: Receipt,
    task: RunningTask,
    archived?: Promise<void>,
    aheadKey?: string,
  ): Promise<Message> {
    inProgress.add(receipt.id);
    try {
      const { message, needsPlacing, hasCorrectedTimes } = await supplierQueue.run(receipt.supplierId, async () => {
        await archived;
        return commitDelivery(receipt, task, aheadKey);
      });
      events.emit({ topic: 'messages' });
      if (message.outcome === 'applied') events.emit({ topic: 'records' });
      if ((needsPlacing && (await writer.call('placeAgain'))) || hasCorrectedTimes)
        events.emit({ topic: 'records-reset' });
      if (message.layers) events.emit({ topic: 'items' });
      delivered.emit(message);
      return message;
    } catch (error) {
      hasBacklog ||= !task.signal.aborted;
      throw error;
    } finally {
      inProgress.delete(receipt.id);
    }
  }

  async function restore(name: CheckpointName, { signal }: RunningTask): Promise<void> {
    noteId(name.messageId);
    if (!awaitsRestoring(database, name)) return;
    await supplierQueue.run(name.supplierId, () =>
      writer.withHandle({ signal }, (handle) => writer.call('restore', handle, name)),
    );
    events.emit({ topic: 'records' });
  }

  async function applyBacklog(task: RunningTask, losses: Message[]): Promise<void> {
    const checkpoints = archive.checkpoints.list();
    let done = 0;
    for await (const receipt of backlog(archive, database)) {
      noteId(receipt.id);
      if (inProgress.has(receipt.id) || isClaimed(receipt)) continue;
      while (checkpoints[0] && checkpoints[0].messageId < receipt.id)
        await restore(checkpoints.shift() as CheckpointName, task);
      const message = await apply(receipt, receipt.size > LARGE_BYTES ? task : { ...task, report: () => {} });
      if (receipt.isLost || failedTwice.has(receipt)) losses.push(message);
      task.report(++done, null);
    }
    for (const name of checkpoints) await restore(name, task);
  }

  async function correctTimes(): Promise<void> {
    if (!needsCorrecting(database, readClock())) return;
    await writer.call('correctTimes', readClock());
    events.emit({ topic: 'records-reset' });
    events.emit({ topic: 'messages' });
  }

  async function readLayers(method: 'readEarlierLayers' | 'rereadItems', supplierIds: string[]): Promise<void> {
    for (const id of new Set(supplierIds)) {
      await tasks.runToEnd('Reading archived tables and measurements', ({ signal }) =>
        supplierQueue.run(id, () => writer.withHandle({ signal }, (handle) => writer.call(method, handle, id))),
      );
      events.emit({ topic: 'items' });
    }
  }

  async function catchUp(): Promise<void> {
    hasBacklog = false;
    const withItems = hasOutdatedPieces(database) ? readSources(database).map(({ supplierId }) => supplierId) : [];
    if (hasOutdatedPieces(database)) {
      await tasks.runToEnd('Reading the stored records again', () => writer.call('rereadAll'));
      events.emit({ topic: 'records-reset' });
    }
    const losses: Message[] = [];
    try {
      await tasks.runToEnd('Applying archived messages', (task) => applyBacklog(task, losses));
    } finally {
      if (losses.length) lost.emit(losses);
    }
    await correctTimes();
    await readLayers('rereadItems', withItems);
    await readLayers('readEarlierLayers', withUnreadLayers(database));
  }

  async function receive(target: DeliveryTarget, body: Bytes, arrival: Arrival, task: WorkTask): Promise<Message> {
    const { startedAt = Date.now() } = arrival;
    const { signal, report } = task;
    let along: ReadAlong | undefined;
    let size: number | undefined;
    function onLarge(frames: AsyncGenerator<Buffer>): void {
      // One at a time for a supplier, or many pushes at once would each hold a check's memory.
      if (arrival.refusal !== undefined || readingAlong.has(target.id)) return;
      // It is likely to be that table again, which needs no check.
      const { wireSize = 0 } = readLastTable(database, { supplierId: target.id, arrival }) ?? {};
      if (Math.abs((task.length ?? 0) - wireSize) < wireSize / 100) return;
      readingAlong.add(target.id);
      const terms = { supplierId: target.id, settings: settingsOf(target), arrival, clock: now() };
      along = startReadAlong(writer, terms, frames, { signal, onProgress: (bytes) => size && report(bytes, size) });
    }
    try {
      const onProgress = (bytes: number): void => report(bytes, task.length);
      const draft = await archive.draft(body, { maxBytes: limits().messageBytes, signal, onProgress, onLarge });
      size = draft.body.size;
      return await commitDraft(target, draft, arrival, startedAt, task, along);
    } finally {
      along?.end();
      if (along) readingAlong.delete(target.id);
    }
  }

  async function commitDraft(
    target: DeliveryTarget,
    draft: Draft,
    arrival: Arrival,
    startedAt: Time,
    task: WorkTask,
    along?: ReadAlong,
  ): Promise<Message> {
    // Deliveries that a full disk delayed are applied first, to keep the order. If they fail again, so will this.
    if (hasBacklog) await catchUp().catch(() => {});
    const { time: receivedAt, bootedAt } = readClock();
    noteId(lastMessageId(database));
    lastId = idAfter(lastId, receivedAt);
    const receipt: Receipt = {
      ...draft.body,
      id: lastId,
      supplierId: target.id,
      receivedAt,
      bootedAt,
      clock: along?.clock ?? now(),
      transferMs: Math.max(0, Math.round(receivedAt - startedAt)),
      arrival,
      settings: settingsOf(target),
      pid: process.pid,
    };
    // The delivery is queued before its receipt is on disk, so that deliveries are applied in the order of their ids.
    const archived = archive.commit(draft, receipt);
    archived.catch(() => {});
    if (receipt.packed && receipt.size <= SMALL_BYTES) writer.call('readAhead', limits(), receipt).catch(() => {});
    const aheadKey = along?.holdsFor(receipt) ? along.key : undefined;
    if (!aheadKey) along?.end();
    try {
      return await apply(receipt, task, archived, aheadKey);
    } catch (error) {
      writer.call('dropReadAhead', receipt.id).catch(() => {});
      if (task.signal.aborted) archive.removeReceipt(receipt.id);
      throw error;
    }
  }

  return {
    delivered,
    lost,
    catchUp,
    correctTimes,
    async deliver(target, body, arrival, options = {}) {
      if (!isWarm) writer.call('warmUp', options.length).catch(() => {});
      isWarm = true;
      const work = (task: RunningTask): Promise<Message> => receive(target, body, arrival, withOptions(task, options));
      try {
        return await tasks.run(`Reading from ${target.name}`, work, target.id);
      } catch (error) {
        throw explainStorageFault(error, dataDir);
      }
    },
  };
}
