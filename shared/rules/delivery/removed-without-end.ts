import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const removedWithoutEnd: Rule = {
  id: 'removed-without-end',
  severity: 'warning',
  group: 'delivery',
  description: 'An update must end a record, not just leave it out of its situation.',
  why: 'A consumer that applies updates record by record shows the event for ever.',
  source: 'Developers Guide 7.4 and 7.5',
  remedy: 'Send the record one last time with end or cancel set, or in version 3 a reference that closes it.',
  *delivery({ mode, changes, spots, spotOfSituation }) {
    if (mode !== 'situation') return;
    for (const { kind, after } of changes) {
      if (kind !== 'ended' || after.endReason !== 'absent') continue;
      yield {
        at: spotOfSituation(after.situationId) ?? spots.publication,
        record: after,
        message: `Situation ${quoted(after.situationId)} comes without its record ${quoted(after.id)}, which was never ended. It was taken as ended.`,
      };
    }
  },
};
