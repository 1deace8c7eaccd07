import type { Time } from '../../shared/base/time.ts';
import type { Problem } from '../../shared/model/attempt.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import type { Notes } from './store.ts';

/** The first message that a supplier's folder lacks. It is a note in the store, so that it outlasts the process. */
export interface Unsaved {
  messageId: string;
  receivedAt: Time;
  reason: string;
}

export const UNSAVED_NOTE = 'unsaved';

export function savingProblemOf(notes: Notes, { id, saveTo }: Supplier): Problem | null {
  const unsaved = saveTo && notes.get<Unsaved>(id, UNSAVED_NOTE);
  if (!unsaved) return null;
  return {
    message: 'Messages are not being saved to the folder.',
    remedy: `${unsaved.reason} They stay in the archive, and follow with the first message that can be saved.`,
  };
}
