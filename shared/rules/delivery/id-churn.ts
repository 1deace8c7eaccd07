import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const idChurn: Rule = {
  id: 'id-churn',
  severity: 'warning',
  group: 'delivery',
  description: 'An event must keep its id for life.',
  why: 'Under a new id it is a new event: its history is lost, and operators are alerted again.',
  source: 'Developers Guide 7.6',
  remedy: 'Derive ids from the event in the source system, not from the time or the order of the export.',
  *delivery({ changes }) {
    // After a cancellation, a new id is the right way to publish the event again.
    const gone = changes.flatMap(({ kind, before }) => (kind === 'ended' && before?.state === 'live' ? before : []));
    const alike = Map.groupBy(gone, ({ fingerprint }) => fingerprint);
    for (const { kind, carried } of changes) {
      const old = kind === 'added' && carried?.fingerprint && alike.get(carried.fingerprint)?.pop();
      if (!old) continue;
      const message =
        old.id === carried.id
          ? `The record has moved here from situation ${quoted(old.situationId)}.`
          : `This new record has the type, start, place and wording of ${quoted(old.id)}, which ends in the same delivery.`;
      yield { at: carried.spot, record: carried, message };
    }
  },
};
