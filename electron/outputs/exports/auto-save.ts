import pLimit from 'p-limit';
import type { Message } from '../../../shared/model/message.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { Ingest } from '../../ingest/ingest.ts';
import type { Log } from '../../platform/log.ts';
import type { AppEvents } from '../../platform/signal.ts';
import { lossOrRethrow } from '../../storage/lost-messages.ts';
import type { Store } from '../../storage/store.ts';
import { UNSAVED_NOTE, type Unsaved } from '../../storage/unsaved.ts';
import { oldestFirst, saveMessage } from './messages.ts';

type Needs = { store: Store; suppliers: SupplierDirectory; ingest: Ingest; events: AppEvents; log: Log };

/** Saves each message to its supplier's `saveTo` folder. The function returned stops, after the saves under way. */
export function startAutoSave(needs: Needs, onFailure?: (line: string) => void): () => Promise<void> {
  const { store, suppliers, ingest, events, log } = needs;

  /** The first is tried before the others are listed, because a folder that has been away for days lacks thousands. */
  function* messagesToSave(latest: Message, unsaved: Unsaved | undefined): Generator<Message> {
    if (unsaved) {
      const first = store.messages.get(unsaved.messageId);
      if (first) yield first;
      const since = store.messages.list({ supplierId: latest.supplierId, from: unsaved.receivedAt, before: latest.id });
      yield* oldestFirst(since).filter(({ id }) => id > unsaved.messageId);
    }
    yield latest;
  }

  /** Stops at the first failure, so that the folder gets its files in order. */
  async function saveAll(messages: Iterable<Message>, folder: string): Promise<Unsaved | undefined> {
    for (const message of messages) {
      try {
        // A lost message never comes back, and must not hold up the later ones.
        const loss = await saveMessage(needs, message, folder).catch(lossOrRethrow);
        if (loss) {
          log.error(loss.message);
          onFailure?.(loss.message);
        }
      } catch (error) {
        log.error(`Message ${message.id} could not be saved to ${folder}. It is still in the archive.`, error);
        return { messageId: message.id, receivedAt: message.receivedAt, reason: (error as Error).message };
      }
    }
    return undefined;
  }

  async function save(message: Message): Promise<void> {
    const { supplierId } = message;
    const folder = suppliers.get(supplierId)?.saveTo;
    const before = store.notes.get<Unsaved>(supplierId, UNSAVED_NOTE);
    const unsaved = folder ? await saveAll(messagesToSave(message, before), folder) : undefined;
    if (unsaved) onFailure?.(printable(`The message is archived, but was not saved to the folder. ${unsaved.reason}`));
    if (unsaved?.messageId === before?.messageId && unsaved?.reason === before?.reason) return;
    await store.notes.set(supplierId, UNSAVED_NOTE, unsaved);
    events.emit({ topic: 'suppliers' });
  }

  const enqueue = pLimit(1);
  const stopListening = ingest.delivered.listen((message) => {
    enqueue(save, message).catch((error) => log.error('Saving a message to a folder failed.', error));
  });
  return () => {
    stopListening();
    return enqueue(() => {});
  };
}
