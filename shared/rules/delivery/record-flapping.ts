import type { Rule } from '../../publications/rule.ts';

export const recordFlapping: Rule = {
  id: 'record-flapping',
  severity: 'warning',
  group: 'delivery',
  description: 'A record must not vanish from the feed and come back.',
  why: 'Each gap ends the event for every consumer, and each return alerts operators again.',
  source: 'Developers Guide 7.4',
  remedy:
    'Build each snapshot from one consistent state, and check that all servers behind the address hold the same data.',
  *delivery({ changes, spots }) {
    for (const { kind, before, carried, after } of changes) {
      if (kind !== 'revived' || before?.endReason !== 'absent') continue;
      const again = after.returns > 1 ? ` That has happened ${after.returns} times.` : '';
      const message = `The record was missing from an earlier delivery, and is back.${again}`;
      yield { at: carried?.spot ?? spots.publication, record: after, message };
    }
  },
};
