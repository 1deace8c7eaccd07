import type { ExchangeInfo, Message } from '../model/message.ts';
import { modeOf } from './mode.ts';

/** The first messages of a series tell what it is. */
export const MESSAGES_TO_TELL = 4;
/** So many records seldom change all at once, so they need not be unchanged to count. */
const MANY_RECORDS = 10;

/** Whether a file says that it is a snapshot or that it is an update. */
export function statesItsMode(exchange: ExchangeInfo): boolean {
  const [pulled, pushed] = (['pull', 'push'] as const).map((channel) =>
    modeOf({ carriesRecords: true, situations: 1, exchange }, { channel }, 'auto'),
  );
  return pulled === pushed;
}

/**
 * Whether files that were applied as updates are evidently snapshots. An update carries what changed. A snapshot carries
 * most of what was there before, changed or not.
 */
export function areSuccessiveSnapshots(messages: Pick<Message, 'situations' | 'records' | 'changes'>[]): boolean {
  let repeating = 0;
  for (const [index, { situations, records, changes }] of messages.slice(1).entries()) {
    const known = records - changes.added;
    // One that has nothing in common with the others is of another feed.
    if (records > 0 && known === 0) return false;
    const isRepeating = known > changes.updated + changes.ended || known >= MANY_RECORDS;
    if (situations > 1 && known >= (messages[index]?.records ?? 0) / 2 && isRepeating) repeating++;
  }
  return repeating > 0 && repeating > (messages.length - 1) / 2;
}
