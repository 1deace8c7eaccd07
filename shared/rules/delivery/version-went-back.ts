import { span } from '../../base/wording.ts';
import { compareVersions } from '../../lifecycle/order.ts';
import type { Rule } from '../../publications/rule.ts';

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
      if (!before || !carried) continue;
      const byNumber = compareVersions(carried.version, before.version) ?? 0;
      const back = (before.versionTime ?? 0) - (carried.versionTime ?? Number.POSITIVE_INFINITY);
      if (byNumber > 0 || (byNumber === 0 && back <= 0)) continue;
      const step = byNumber
        ? `Version ${carried.version} comes after version ${before.version}`
        : `The version time is ${span(back)} before that of the version already received`;
      const effect =
        kind === 'passed-over' ? ', so it was not applied.' : ". It was applied, as the supplier's latest word.";
      // A message that a later one overtook on the way was right when it was published.
      const overtaken =
        kind === 'passed-over' && publicationTime !== null && (before.publishedAt ?? publicationTime) > publicationTime;
      const usual = byNumber ? 'error' : 'warning';
      yield {
        at: carried.spot,
        record: carried,
        severity: overtaken ? 'info' : usual,
        message: `${step}${effect}${overtaken ? ' A later delivery overtook this message.' : ''}`,
      };
    }
  },
};
