import { MINUTE } from '../../base/time.ts';
import { span, utc } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const publicationTimeWentBack: Rule = {
  id: 'publication-time-went-back',
  severity: 'warning',
  group: 'delivery',
  description: 'A message must not be published before the one that came before it.',
  why: 'An old snapshot would bring back ended events and end live ones, so it is held back until the third in a row.',
  remedy: "Check the supplier's clock, and any cache or second server that may hold an old copy.",
  *delivery({ head: { publicationTime }, previous, mode, outdated, reset, spots }) {
    if (publicationTime === null || reset === 'new-address') return;
    const at = spots.publicationTime;
    const back = (previous?.publicationTime ?? publicationTime) - publicationTime;
    if (outdated) {
      yield {
        at,
        message: `This snapshot of ${utc(publicationTime)} is older than the last one applied, so it was not applied.`,
      };
    } else if (reset === 'clock-went-back') {
      const message = `Published at ${utc(publicationTime)}, and the third in a row that is older than one before. The supplier's clock is taken to have been set back, so it was applied.`;
      yield { at, message };
    } else if (back > 0) {
      // Updates travel beside each other and beside a snapshot, and may overtake them by moments.
      const overtaken = back < MINUTE && (mode !== 'snapshot' || previous?.mode !== 'snapshot');
      const message = `Published at ${utc(publicationTime)}, ${span(back)} before the previous message.`;
      yield { at, message, severity: overtaken ? 'info' : undefined };
    }
  },
};
