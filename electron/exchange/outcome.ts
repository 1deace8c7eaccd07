import type { Attempt, Problem } from '../../shared/model/attempt.ts';
import type { Message } from '../../shared/model/message.ts';

function effectOf({ outcome, mode, changes, publication, exchange }: Message): string {
  if (outcome === 'held') return 'A part, held until the rest has come';
  if (outcome === 'incomplete') return 'A part of a delivery that never came whole; not applied';
  if (outcome === 'outdated') return 'A snapshot older than the last one; not applied';
  if (outcome === 'applied') {
    return `${mode === 'snapshot' ? 'Snapshot' : 'Update'}: +${changes.added} ~${changes.updated} −${changes.ended}`;
  }
  if (exchange.deliveryBreak) return 'Delivery break';
  return publication ?? (exchange.keepAlive ? 'Keep-alive' : exchange.root.replace(/Input$/, ''));
}

/** What came of a readable message, for the exchange log. */
export const summarise = (message: Message): string =>
  effectOf(message) +
  (message.notStored ? `; ${message.notStored} not stored` : '') +
  (message.verdict === 'invalid' ? '; invalid' : '');

export function unreadableProblem({ cause }: Message): Problem {
  return {
    message: cause ?? 'The message is unreadable.',
    remedy: 'It is archived and has changed nothing. Open the message to see what came.',
  };
}

export const isAppliedSnapshot = ({ outcome, mode }: Message): boolean => outcome === 'applied' && mode === 'snapshot';

export function logEntryOf(message: Message): Pick<Attempt, 'ok' | 'result' | 'remedy' | 'messageId'> {
  if (message.outcome !== 'unreadable') return { ok: true, result: summarise(message), messageId: message.id };
  const problem = unreadableProblem(message);
  return { ok: false, result: problem.message, remedy: problem.remedy, messageId: message.id };
}
