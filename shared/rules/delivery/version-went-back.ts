import { compareVersions } from '../../lifecycle/order.ts';
import type { Rule } from '../rule.ts';
import { span } from '../support/words.ts';

export const versionWentBack: Rule = {
  id: 'version-went-back',
  severity: 'error',
  group: 'delivery',
  description: 'A record must not come again in an older version.',
  why: 'A consumer either ignores it and misses the next changes too, or overwrites new content with old.',
  source: 'Developers Guide 7.6',
  remedy: 'Keep version counters across restarts, and send the versions of a record in order.',
  *delivery({ changes, head: { publicationTime } }) {
    for (const { kind, before, carried } of changes) {
      if (kind !== 'older' || !before || !carried) continue;
      const byNumber = compareVersions(carried.version, before.version);
      const step = byNumber
        ? `Version ${carried.version} comes after version ${before.version}`
        : `The version time is ${span((before.versionTime ?? 0) - (carried.versionTime ?? 0))} before that of the version already received`;
      // A message that a later one overtook on the way was right when it was published.
      const overtaken = publicationTime !== null && (before.updatedAt ?? publicationTime) > publicationTime;
      const usual = byNumber ? 'error' : 'warning';
      yield {
        at: carried.spot,
        record: carried,
        severity: overtaken ? 'info' : usual,
        message: `${step}, so it was not applied.${overtaken ? ' A later update overtook this message.' : ''}`,
      };
    }
  },
};
