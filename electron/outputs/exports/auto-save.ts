import type { Time } from '../../../shared/base/time.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import type { Workspace } from '../../app/workspace.ts';
import { onlyLoss } from '../../storage/lost-messages.ts';
import type { Notes } from '../../storage/store.ts';
import { oldestFirst, saveMessage } from './messages.ts';

/** The first message that a supplier's folder lacks. It is a note in the store, so that it outlasts the process. */
interface Unsaved {
  messageId: string;
  receivedAt: Time;
  reason: string;
}

const NOTE = 'unsaved';

export function savingProblemOf(notes: Notes, { id, saveTo }: Supplier): Problem | null {
  const unsaved = saveTo && notes.get<Unsaved>(id, NOTE);
  if (!unsaved) return null;
  return {
    message: 'Messages are not being saved to the folder.',
    remedy: `${unsaved.reason} They stay in the archive, and follow with the first message that can be saved.`,
  };
}

/** Saves each message to its supplier's `saveTo` folder. The function returned stops, after the saves under way. */
export function startAutoSave(
  workspace: Pick<Workspace, 'store' | 'suppliers' | 'intake' | 'events' | 'log'>,
  onFailure?: (line: string) => void,
): () => Promise<void> {
  const { store, suppliers, intake, events, log } = workspace;

  /** The first is tried before the others are listed, because a folder that has been away for days lacks thousands. */
  function* dueWith(latest: Message, unsaved: Unsaved | undefined): Generator<Message> {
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
        const loss = await saveMessage(workspace, message, folder).catch(onlyLoss);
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
    const before = store.notes.get<Unsaved>(supplierId, NOTE);
    const unsaved = folder ? await saveAll(dueWith(message, before), folder) : undefined;
    if (unsaved) onFailure?.(printable(`The message is archived, but was not saved to the folder. ${unsaved.reason}`));
    if (unsaved?.messageId === before?.messageId && unsaved?.reason === before?.reason) return;
    await store.notes.set(supplierId, NOTE, unsaved);
    events.emit({ topic: 'suppliers' });
  }

  let saving = Promise.resolve();
  const stopListening = intake.delivered.listen((message) => {
    saving = saving
      .then(() => save(message))
      .catch((error) => log.error('Saving a message to a folder failed.', error));
  });
  return async () => {
    stopListening();
    await saving;
  };
}
