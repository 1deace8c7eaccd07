import { fileURLToPath } from 'node:url';
import {
  type Arrival,
  type CarriedRecord,
  type DeliverySettings,
  type Message,
  readingSettingsOf,
} from '../../shared/model/message.ts';
import type { Inspection } from '../checking/check-without-storing.ts';
import { ByteReader, type Bytes } from '../platform/bytes/byte-reader.ts';
import type { Signal } from '../platform/signal.ts';
import type { RunningTask } from '../platform/tasks.ts';
import { UserError } from '../platform/user-error.ts';
import type { Receipt } from '../storage/archive/receipt.ts';
import { backlog } from './backlog.ts';
import { type Deliveries, type IngestParts, settingsOf, type WorkTask, withOptions } from './deliveries.ts';

export interface DeliveryTarget extends DeliverySettings {
  id: string;
  name: string;
}

export interface WorkOptions {
  signal?: AbortSignal;
  /** The body's length on the wire, where known, for the progress display. */
  length?: number;
}

/** The one way in for every delivery, and the other work that changes the store. */
export interface Ingest {
  /**
   * Archives the body durably, then checks and applies it; one supplier's deliveries are applied in order.
   * Pass the bytes as they came: gzip is recognised by its signature and undone here. A body that throws is archived
   * as far as it came, as unreadable with the error's message as its cause. Rejects only when the fault is ours (a
   * full disk, a dead worker) or the work was cancelled.
   */
  deliver(target: DeliveryTarget, body: Bytes, arrival: Arrival, options?: WorkOptions): Promise<Message>;
  /**
   * Checks a message, given as bytes or as a `file:` URL, and stores nothing. With `together`, its statuses are compared
   * with the tables of earlier such messages.
   */
  inspect(
    source: Bytes | URL,
    settings: DeliverySettings,
    options?: WorkOptions & { together?: boolean },
  ): Promise<Inspection>;
  /** The records that a stored message carries, in document order. `ignoresStamps`: see `withoutStamps`. */
  recordsOf(messageId: string, options?: WorkOptions & { ignoresStamps?: boolean }): Promise<CarriedRecord[]>;
  /** Checks stored messages again with the current schemas and settings. Their effect on the records stays. */
  revalidate(messageIds: string[], settings: DeliverySettings): Promise<void>;
  /** Reads and places a supplier's stored records again, after its settings changed. */
  reread(target: DeliveryTarget): Promise<void>;
  /** Places every stored record again that refers to a location, after the location tables changed. */
  placeAgain(): Promise<void>;
  /** Removes a supplier's messages, records, log and notes. */
  forget(supplierId: string): Promise<void>;
  pin(messageId: string, pinned: boolean): Promise<void>;
  /** Every message that this process has stored. */
  delivered: Signal<Message>;
}

const CHUNK_BYTES = 1024 * 1024;

export function createIngest(parts: IngestParts, { deliver, delivered }: Deliveries): Ingest {
  const { archive, database, writer, supplierQueue, tasks, events, now } = parts;

  function receiptOf(messageId: string): Receipt {
    const receipt = /^[\w-]+$/.test(messageId) ? archive.receipt(messageId) : undefined;
    if (!receipt) throw new UserError('This message is no longer in the archive.', 404);
    if (receipt.isLost) throw new UserError(`This message cannot be read. ${receipt.failure?.message}`, 404);
    return receipt;
  }

  async function inspect(
    source: Bytes | URL,
    settings: DeliverySettings,
    task: WorkTask,
    together?: boolean,
  ): Promise<Inspection> {
    const { signal, report, length } = task;
    const path = source instanceof URL ? fileURLToPath(source) : undefined;
    const reader = new ByteReader(source instanceof URL ? [] : source);
    async function nextChunk(): Promise<Uint8Array | undefined> {
      await reader.peek(1);
      const chunk = reader.take(CHUNK_BYTES);
      // Copied, because posting a view to another thread clones its whole buffer.
      return chunk.length ? Buffer.copyBytesFrom(chunk) : undefined;
    }
    try {
      const options = { signal, nextChunk, onProgress: (bytes: number) => report(bytes, length) };
      const inspection = await writer.withHandle(options, (handle) =>
        writer.call('inspect', handle, path, settingsOf(settings), now(), together),
      );
      signal.throwIfAborted();
      return inspection;
    } finally {
      reader.close().catch(() => {});
    }
  }

  return {
    deliver,
    delivered,
    inspect(source, settings, options = {}) {
      writer.call('warmUp', options.length).catch(() => {});
      return tasks.run('Checking', (task) => inspect(source, settings, withOptions(task, options), options.together));
    },
    recordsOf: async (messageId, given = {}) =>
      tasks.run('Reading a message', (task) => {
        const { signal, report } = withOptions(task, given);
        const receipt = receiptOf(messageId);
        const options = { signal, onProgress: (bytes: number) => report(bytes, receipt.size) };
        return writer.withHandle(options, (handle) =>
          writer.call('recordsOf', handle, receipt, Boolean(given.ignoresStamps)),
        );
      }),
    revalidate: (messageIds, settings) =>
      tasks.run('Validating again', async ({ signal, report }) => {
        for (const [done, id] of messageIds.entries()) {
          report(done, messageIds.length);
          await writer.withHandle({ signal }, (handle) =>
            writer.call('revalidateMessage', handle, receiptOf(id), settingsOf(settings)),
          );
          events.emit({ topic: 'messages' });
        }
      }),
    async reread(target) {
      const { id, name } = target;
      const settings = readingSettingsOf(target);
      const work = ({ signal }: RunningTask): Promise<boolean> =>
        supplierQueue.run(id, async () => {
          await writer.withHandle({ signal }, (handle) => writer.call('rereadItems', handle, id, settings));
          events.emit({ topic: 'items' });
          return writer.call('reread', id, settings);
        });
      if (await tasks.run(`Placing the records of ${name}`, work, id)) events.emit({ topic: 'records-reset' });
    },
    async placeAgain() {
      await writer.call('noteNewTables');
      const hasPlaced = await tasks.run('Placing the stored records', () => writer.call('placeAgain'));
      if (hasPlaced) events.emit({ topic: 'records-reset' });
      events.emit({ topic: 'items' });
    },
    async forget(supplierId) {
      await supplierQueue.run(supplierId, async () => {
        // Left in the archive, these would bring the supplier's records back at the next start.
        for await (const receipt of backlog(archive, database)) {
          if (receipt.supplierId === supplierId) archive.removeReceipt(receipt.id);
        }
        await writer.call('forget', supplierId);
      });
      for (const topic of ['records-reset', 'items', 'messages'] as const) events.emit({ topic });
    },
    async pin(messageId, pinned) {
      await archive.amend(receiptOf(messageId).id, { pinned });
      await writer.call('pin', messageId, pinned);
      events.emit({ topic: 'messages' });
    },
  };
}
