import { MINUTE } from '../../base/time.ts';
import { counted, utc } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const publicationTimeFrozen: Rule = {
  id: 'publication-time-frozen',
  severity: 'warning',
  group: 'delivery',
  description: 'The publication time must move on when the content changes.',
  why: 'A consumer that goes by the publication time takes the message for one it has already.',
  remedy: 'Set publicationTime to the moment when each publication is made.',
  *delivery({ head: { publicationTime }, previous, mode, changes, items, spots }) {
    if (publicationTime === null || publicationTime !== previous?.publicationTime) return;
    // Updates about different situations may well be published in the same instant.
    const whole = mode === 'snapshot' && previous.mode === 'snapshot';
    if (whole && items?.hasChanged) {
      yield {
        at: spots.publicationTime,
        message: `The publication time is still ${utc(publicationTime)}, although the content changed.`,
      };
    }
    const relevant = changes.filter(
      ({ kind, before, after }) =>
        kind !== 'passed-over' && (whole || before || (after.versionTime ?? 0) > publicationTime + MINUTE),
    );
    if (!relevant.length) return;
    const message = `The publication time is still ${utc(publicationTime)}, although ${counted(relevant.length, 'record')} changed.`;
    yield { at: spots.publicationTime, message };
  },
};
