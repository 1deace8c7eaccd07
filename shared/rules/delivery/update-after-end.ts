import { compareVersions } from '../../lifecycle/order.ts';
import type { Rule } from '../../publications/rule.ts';

export const updateAfterEnd: Rule = {
  id: 'update-after-end',
  severity: 'error',
  group: 'delivery',
  description: 'No version of a record may follow its end or cancellation.',
  why: 'Consumers delete an ended record and may ignore its id from then on, so they miss an event that is live again.',
  source: 'Developers Guide 7.5',
  remedy: 'Publish an event that starts again as a new record, with a new id.',
  *delivery({ changes }) {
    for (const { kind, before, carried } of changes) {
      // A record that left a filter, or was only left out, may come back.
      if (before?.endReason !== 'stated' || !carried) continue;
      const notice = { at: carried.spot, record: carried };
      if (kind === 'revived') {
        yield {
          ...notice,
          message: `The record was ${before.state}, and now comes again as live. It is shown as live.`,
        };
      } else if (kind !== 'passed-over' && (compareVersions(carried.version, before.version) ?? 0) > 0) {
        const message = `The record was ${before.state} in version ${before.version}, but version ${carried.version} follows.`;
        yield { ...notice, message, severity: 'info' };
      }
    }
  },
};
