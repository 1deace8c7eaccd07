import type { Message } from '../../shared/model/message.ts';
import type { Workspace } from '../workspace.ts';
import { saveMessage } from './messages.ts';

/** Saves each message to its supplier's `saveTo` folder. The function returned stops, after the saves under way. */
export function startAutoSave(
  workspace: Pick<Workspace, 'store' | 'suppliers' | 'intake' | 'log'>,
): () => Promise<void> {
  let saving = Promise.resolve();

  async function save(message: Message, folder: string): Promise<void> {
    try {
      await saveMessage(workspace, message, folder);
    } catch (error) {
      workspace.log.error(`Message ${message.id} could not be saved to ${folder}. It is still in the archive.`, error);
    }
  }

  const stopListening = workspace.intake.delivered.listen((message) => {
    const folder = workspace.suppliers.get(message.supplierId)?.saveTo;
    if (folder) saving = saving.then(() => save(message, folder));
  });
  return async () => {
    stopListening();
    await saving;
  };
}
