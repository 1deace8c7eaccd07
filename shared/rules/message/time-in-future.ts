import { CLOCK_SKEW } from '../../base/time.ts';
import { span, utc } from '../../base/wording.ts';
import { descendant } from '../../document/element.ts';
import type { Rule } from '../../publications/rule.ts';

export const timeInFuture: Rule = {
  id: 'time-in-future',
  severity: 'warning',
  group: 'message',
  description: 'A message or a record cannot have been made in the future.',
  why: 'It is usually local time marked as UTC. Later, correct versions then look older, and consumers ignore them.',
  remedy: "Check the supplier's clock, and the offset that it writes.",
  *message({ head: { publicationTime }, root, now }) {
    if (publicationTime === null || publicationTime <= now + CLOCK_SKEW) return;
    const message = `The publication time, ${utc(publicationTime)}, lies ${span(publicationTime - now)} in the future.`;
    yield { at: descendant(root, 'publicationTime') ?? root, message };
  },
  outline({ versionTime = 0, creationTime = 0 }, { now, publicationTime }) {
    // Where the whole message lies in the future, one finding says so.
    const latest = Math.max(now, publicationTime ?? now) + CLOCK_SKEW;
    if (versionTime <= latest && creationTime <= latest) return undefined;
    const [name, time] =
      versionTime > latest ? (['version', versionTime] as const) : (['creation', creationTime] as const);
    return {
      at: `${name}Time`,
      message: `The ${name} time, ${utc(time)}, lies ${span(time - now)} in the future.`,
    };
  },
};
