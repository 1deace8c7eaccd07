import { CLOCK_SKEW } from '../../../base/time.ts';
import { span } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const timeOrder: Rule = {
  id: 'time-order',
  severity: 'info',
  group: 'message',
  description: 'A record is created before it is changed, and changed before it is published.',
  why: 'Times out of order point to a wrong clock or zone in one of the systems behind the feed.',
  remedy: 'Take all times from synchronised clocks, each with its true offset.',
  outline({ versionTime, creationTime }, { now, publicationTime }) {
    // A time in the future has a rule of its own.
    if (versionTime === undefined || Math.max(versionTime, creationTime ?? 0) > now + CLOCK_SKEW) return undefined;
    const at = 'versionTime';
    const early = (creationTime ?? versionTime) - versionTime;
    if (early > CLOCK_SKEW) return { at, message: `The version time is ${span(early)} before the record's creation.` };
    const late = versionTime - (publicationTime ?? versionTime);
    return late > CLOCK_SKEW
      ? { at, message: `The version time is ${span(late)} after the message was published.` }
      : undefined;
  },
};
