import { fileURLToPath } from 'node:url';
import { type DeliverySettings, readingSettingsOf } from '../../shared/model/message.ts';
import type { Inspection } from '../checking/check-without-storing.ts';
import { ByteReader, type Bytes } from '../platform/bytes/byte-reader.ts';
import type { RunningTask } from '../platform/tasks.ts';
import { UserError } from '../platform/user-error.ts';
import type { Receipt } from '../storage/archive/receipt.ts';
import { backlog } from './backlog.ts';
import { type Deliveries, type IngestParts, settingsOf, withSignal } from './deliveries.ts';
import type { Ingest } from './ingest.ts';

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
    { signal, report }: RunningTask,
    length: number | null,
  ): Promise<Inspection> {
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
        writer.call('inspect', handle, path, settingsOf(settings), now()),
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
      writer.call('warmUp').catch(() => {});
      return tasks.run('Checking', (task) =>
        inspect(source, settings, withSignal(task, options), options.length ?? null),
      );
    },
    recordsOf: async (messageId, given = {}) =>
      tasks.run('Reading a message', (task) => {
        const { signal, report } = withSignal(task, given);
        const receipt = receiptOf(messageId);
        const options = { signal, onProgress: (bytes: number) => report(bytes, receipt.size) };
        return writer.withHandle(options, (handle) => writer.call('recordsOf', handle, receipt));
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
      const work = (): Promise<boolean> =>
        supplierQueue.run(id, () => writer.call('reread', id, readingSettingsOf(target)));
      if (await tasks.run(`Placing the records of ${name}`, work, id)) events.emit({ topic: 'records-reset' });
    },
    async placeAgain() {
      await writer.call('noteNewTables');
      const hasPlaced = await tasks.run('Placing the stored records', () => writer.call('placeAgain'));
      if (hasPlaced) events.emit({ topic: 'records-reset' });
    },
    async forget(supplierId) {
      await supplierQueue.run(supplierId, async () => {
        // Left in the archive, these would bring the supplier's records back at the next start.
        for await (const receipt of backlog(archive, database)) {
          if (receipt.supplierId === supplierId) archive.removeReceipt(receipt.id);
        }
        await writer.call('forget', supplierId);
      });
      events.emit({ topic: 'records-reset' });
      events.emit({ topic: 'messages' });
    },
    async pin(messageId, pinned) {
      await archive.amend(receiptOf(messageId).id, { pinned });
      await writer.call('pin', messageId, pinned);
      events.emit({ topic: 'messages' });
    },
  };
}
