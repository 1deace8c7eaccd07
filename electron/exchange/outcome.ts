import { capitalised, counted } from '../../shared/base/wording.ts';
import type { Attempt, Problem } from '../../shared/model/attempt.ts';
import type { ChangeCounts, LayerDelivery, Message } from '../../shared/model/message.ts';
import { nounOf } from '../../shared/publications/registry.ts';

const SIDES = { descriptions: 'table', statuses: 'statuses', samples: 'values' };

export const describeChanges = ({ added, updated, ended }: ChangeCounts): string => `+${added} ~${updated} −${ended}`;

function whyHeldBack({ side, items }: LayerDelivery): string {
  if (side === 'samples') return 'stored for the series only: a later snapshot is applied';
  return items === 0 && side === 'descriptions'
    ? 'not applied: the one before it is kept'
    : 'not applied: a later snapshot already is';
}

export function describeLayer(delivery: LayerDelivery): string {
  const { layer, side, items, effect, changes } = delivery;
  const stored = changes ? describeChanges(changes) : 'stored';
  return `${layer}: ${SIDES[side]} of ${counted(items, nounOf(layer))}, ${effect === 'none' ? whyHeldBack(delivery) : stored}`;
}

function effectOf({ outcome, mode, changes, publication, exchange, layers }: Message): string {
  if (layers && mode === null) return capitalised(layers.map(describeLayer).join('; '));
  if (outcome === 'held') return 'A part, held until the rest has come';
  if (outcome === 'incomplete') return 'A part of a delivery that never came whole; not applied';
  if (outcome === 'outdated') return 'A snapshot older than the last one; not applied';
  if (outcome === 'applied') {
    return `${mode === 'snapshot' ? 'Snapshot' : 'Update'}: ${describeChanges(changes)}`;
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
