import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { type Message, VERDICTS } from '../../shared/model/message.ts';
import { UserError } from '../platform/user-error.ts';
import type { MessageReader } from '../storage/store.ts';

const BATCH = 500;

const time = z.union([
  z.coerce.number<string | number>().int(),
  z.iso.datetime({ offset: true }).transform(Date.parse),
]);

/** Messages by id, which a query separates with commas, or else all that match the other fields. */
export const selectionSchema = z.object({
  ids: z.union([z.array(z.string()), z.string().transform((ids) => ids.split(','))]).optional(),
  supplierId: z.string().optional(),
  verdict: z.enum(VERDICTS).optional(),
  hideUnchanged: z.union([z.boolean(), z.stringbool()]).optional(),
  from: time.optional(),
  to: time.optional(),
});

export function storedMessage(messages: MessageReader, id: string): Message {
  const message = messages.get(id);
  if (!message) throw new UserError('This message is not in the archive. It may have been cleaned up.', 404);
  return message;
}

/** Oldest first, and never none. */
export async function selectMessages(
  messages: MessageReader,
  { ids, ...query }: z.infer<typeof selectionSchema>,
): Promise<Message[]> {
  const wanted = ids && [...new Set(ids)].sort().reverse();
  const nextBatch = (chosen: Message[]): Message[] =>
    wanted?.slice(chosen.length, chosen.length + BATCH).map((id) => storedMessage(messages, id)) ??
    messages.list({ ...query, before: chosen.at(-1)?.id, limit: BATCH });
  const chosen: Message[] = [];
  for (let batch = nextBatch(chosen); batch.length; batch = nextBatch(chosen)) {
    chosen.push(...batch);
    await nextTurn();
  }
  if (!chosen.length) throw new UserError('No message in the archive matches this selection.', 404);
  return chosen.reverse();
}
