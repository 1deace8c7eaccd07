import { DAY, HOUR } from '../../base/time.ts';
import { span, utc } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const feedStale: Rule = {
  id: 'feed-stale',
  severity: 'warning',
  group: 'delivery',
  description:
    "A supplier's newest publication should be recent: over an hour old is noted, over a day is a warning. A table may be of any age.",
  why: 'A feed that has stopped still answers, and goes on showing events that are long over.',
  remedy:
    'Check the job that writes the feed. Where it is meant to be published seldom, switch this rule off for the supplier.',
  *delivery({ head: { publicationTime }, now, items, spots }) {
    if (items?.isTable) return;
    if (now === undefined || publicationTime === null || now - publicationTime <= HOUR) return;
    const age = now - publicationTime;
    const message = `Published at ${utc(publicationTime)}, and so ${span(age)} old.`;
    // Feeds of planned works are often made once a day.
    yield { at: spots.publicationTime, message, severity: age > DAY + HOUR ? undefined : 'info' };
  },
};
