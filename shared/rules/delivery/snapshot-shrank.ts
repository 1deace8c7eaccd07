import { counted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

/** On a quiet network, one or two records are often all there is. */
const MIN_MISSING_TO_WARN = 3;

export const snapshotShrank: Rule = {
  id: 'snapshot-shrank',
  severity: 'warning',
  group: 'delivery',
  description: 'A snapshot should not lose over half of its records or items at once.',
  why: 'That is more often a failed source or a partial export than a quiet road, and it ends live events for every consumer.',
  remedy: 'Answer 503, or keep the last good snapshot, while a source is out of reach.',
  *delivery({ mode, changes, liveBefore, items, spots }) {
    if (mode !== 'snapshot') return;
    if (items && items.before - items.live > Math.max(1, items.before / 2)) {
      const { before, live, noun, isKept } = items;
      const message = `This snapshot has ${counted(live, noun)}, after ${before.toLocaleString('en')}.${isKept ? ' It was not applied.' : ''}`;
      yield { at: spots.publication, message, severity: before - live < MIN_MISSING_TO_WARN ? 'info' : undefined };
    }
    const gone = changes.filter(({ kind, after }) => kind === 'ended' && after.endReason === 'absent').length;
    const come = changes.filter(({ kind }) => kind === 'added' || kind === 'revived').length;
    if (gone < 2 || gone - come <= liveBefore / 2) return;
    const message = `${gone.toLocaleString('en')} of ${counted(liveBefore, 'live record')} are missing from this snapshot, and were ended.`;
    yield { at: spots.publication, message, severity: gone < MIN_MISSING_TO_WARN ? 'info' : undefined };
  },
};
