import type { AppEvent } from '../../shared/model/event.ts';
import type { Limits } from '../../shared/model/limits.ts';
import { type Arrival, type DeliverySettings, type Message, readingSettingsOf } from '../../shared/model/message.ts';
import type { Time } from '../../shared/model/record.ts';
import type { Archive } from '../archive/archive.ts';
import { SMALL_BYTES } from '../archive/frames.ts';
import { newMessageId, type Receipt } from '../archive/receipt.ts';
import { createSignal, type Signal } from '../signal.ts';
import type { Database } from '../store/database.ts';
import { explainStorageFault, isStorageFault } from '../store/faults.ts';
import type { RunningTask, Tasks } from '../tasks.ts';
import { backlog, isClaimed } from './backlog.ts';
import type { Bytes } from './byte-reader.ts';
import type { DeliveryTarget, Intake, WorkOptions } from './intake.ts';
import type { TakenIn } from './take-in.ts';
import type { Turns } from './turns.ts';
import { MESSAGE_START } from './unreadable.ts';
import type { WriterLink } from './writer.ts';

export interface IntakeParts {
  dataDir: string;
  archive: Archive;
  database: Database;
  writer: WriterLink;
  turns: Turns;
  tasks: Tasks;
  events: Signal<AppEvent>;
  limits(): Limits;
  now(): Time;
}

export interface Deliveries extends Pick<Intake, 'deliver' | 'delivered'> {
  /** Applies what is archived but not applied. */
  catchUp(): Promise<void>;
}

/** A supplier holds more than this, and the rest belongs in no receipt. */
export function settingsOf(supplier: DeliverySettings): DeliverySettings {
  const { updates, schemaSet, rules } = supplier;
  return { updates, schemaSet, rules, ...readingSettingsOf(supplier) };
}

export const withSignal = (task: RunningTask, { signal }: WorkOptions): RunningTask =>
  signal ? { ...task, signal: AbortSignal.any([task.signal, signal]) } : task;

export function createDeliveries({
  dataDir,
  archive,
  database,
  writer,
  turns,
  tasks,
  events,
  limits,
  now,
}: IntakeParts): Deliveries {
  const delivered = createSignal<Message>();
  const underWay = new Set<string>();
  let hasBacklog = false;
  let isWarm = false;

  /** A second try covers a worker that died. What fails twice is stored as unreadable, or every start would meet it. */
  async function takeIn(receipt: Receipt, { signal, report }: RunningTask): Promise<TakenIn> {
    const options = { signal, onProgress: (bytes: number) => report(bytes, receipt.size) };
    const attempt = (one: Receipt): Promise<TakenIn> =>
      writer.withTicket(options, (ticket) => writer.call('takeIn', ticket, one));
    try {
      return await attempt(receipt).catch(() => attempt(receipt));
    } catch (error) {
      if (signal.aborted || isStorageFault(error)) throw error;
      const message = `The message is archived, but DATEX II Viewer failed to process it. ${(error as Error).message}`;
      return await attempt({ ...receipt, failure: { rule: 'xml', message, spot: MESSAGE_START } });
    }
  }

  async function apply(receipt: Receipt, task: RunningTask, archived?: Promise<void>): Promise<Message> {
    underWay.add(receipt.id);
    try {
      const { message, needsPlacing } = await turns.take(receipt.supplierId, async () => {
        await archived;
        return takeIn(receipt, task);
      });
      events.emit({ topic: 'messages' });
      if (message.outcome === 'applied') events.emit({ topic: 'records' });
      if (needsPlacing && (await writer.call('placeAgain'))) events.emit({ topic: 'records-reset' });
      delivered.emit(message);
      return message;
    } catch (error) {
      hasBacklog ||= !task.signal.aborted;
      throw error;
    } finally {
      underWay.delete(receipt.id);
    }
  }

  async function catchUp(): Promise<void> {
    hasBacklog = false;
    await tasks.run('Applying archived messages', async (task) => {
      let done = 0;
      for await (const receipt of backlog(archive, database)) {
        if (underWay.has(receipt.id) || isClaimed(receipt)) continue;
        await apply(receipt, { ...task, report: () => {} });
        task.report(++done, null);
      }
    });
  }

  async function receive(
    target: DeliveryTarget,
    body: Bytes,
    arrival: Arrival,
    task: RunningTask,
    length: number | null,
  ): Promise<Message> {
    const { startedAt = Date.now() } = arrival;
    const onProgress = (bytes: number): void => task.report(bytes, length);
    const draft = await archive.draft(body, { maxBytes: limits().messageBytes, signal: task.signal, onProgress });
    // What a full disk held up goes first, so that the order holds. If it fails again, so will this delivery.
    if (hasBacklog) await catchUp().catch(() => {});
    const receivedAt = Date.now();
    const receipt: Receipt = {
      ...draft.body,
      id: newMessageId(receivedAt),
      supplierId: target.id,
      receivedAt,
      clock: now(),
      transferMs: Math.max(0, Math.round(receivedAt - startedAt)),
      arrival,
      settings: settingsOf(target),
      pid: process.pid,
    };
    // The turn is taken before the receipt is on disk, so that deliveries are applied in the order of their ids.
    const archived = archive.commit(draft, receipt);
    archived.catch(() => {});
    if (receipt.packed && receipt.size <= SMALL_BYTES) writer.call('readAhead', limits(), receipt).catch(() => {});
    try {
      return await apply(receipt, task, archived);
    } catch (error) {
      writer.call('dropReadAhead', receipt.id).catch(() => {});
      if (task.signal.aborted) archive.removeReceipt(receipt.id);
      throw error;
    }
  }

  return {
    delivered,
    catchUp,
    async deliver(target, body, arrival, options = {}) {
      if (!isWarm) writer.call('warmUp').catch(() => {});
      isWarm = true;
      const work = (task: RunningTask): Promise<Message> =>
        receive(target, body, arrival, withSignal(task, options), options.length ?? null);
      try {
        return await tasks.run(`Reading from ${target.name}`, work, target.id);
      } catch (error) {
        throw explainStorageFault(error, dataDir);
      }
    },
  };
}
