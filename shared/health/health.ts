import { gravestFirst } from '../findings/groups.ts';
import type { RuleCount } from '../model/finding.ts';
import type { Message } from '../model/message.ts';
import type { Time } from '../model/record.ts';

/** Each measure is the mean of its samples; availability is the share of attempts that succeeded. */
export const MEASURES = ['availability', 'responseMs', 'bytes', 'records', 'ageMs'] as const;
export type Measure = (typeof MEASURES)[number];

export interface Spread {
  count: number;
  mean: number;
  least: number;
  most: number;
}

/** Null where nothing was measured. */
export interface Series {
  overall: Spread | null;
  buckets: (Spread | null)[];
}

export interface RuleSeries extends RuleCount {
  /** How many messages had it. */
  messages: number;
  buckets: number[];
}

export interface Span {
  from: Time;
  to: Time;
  /** Into how many equal parts the time is cut. */
  buckets: number;
}

export interface FeedHealth extends Span {
  messages: number;
  series: Record<Measure, Series>;
  /** The most frequent first. */
  rules: RuleSeries[];
}

export interface HealthTally {
  addAttempt(attempt: { at: Time; ok: boolean; durationMs: number }): void;
  addMessage(message: Message): void;
  result(): FeedHealth;
}

function including(spread: Spread | null | undefined, value: number): Spread {
  if (!spread) return { count: 1, mean: value, least: value, most: value };
  const count = spread.count + 1;
  const mean = spread.mean + (value - spread.mean) / count;
  return { count, mean, least: Math.min(spread.least, value), most: Math.max(spread.most, value) };
}

/** Sums up a supplier's attempts and messages, given in any order, in memory that does not grow with their number. */
export function tallyHealth(span: Span): HealthTally {
  const empty = (): Series => ({ overall: null, buckets: Array(span.buckets).fill(null) });
  const series = Object.fromEntries(MEASURES.map((measure) => [measure, empty()])) as FeedHealth['series'];
  const rules = new Map<string, RuleSeries>();
  let messages = 0;

  const outside = (at: Time): boolean => at < span.from || at > span.to;
  const bucketAt = (at: Time): number =>
    Math.min(span.buckets - 1, Math.floor(((at - span.from) / (span.to - span.from)) * span.buckets));

  function sample(measure: Measure, at: Time, value: number): void {
    const measured = series[measure];
    const bucket = bucketAt(at);
    measured.overall = including(measured.overall, value);
    measured.buckets[bucket] = including(measured.buckets[bucket], value);
  }

  function countRule({ rule, severity, count }: RuleCount, at: Time): void {
    const key = `${rule} ${severity}`;
    const counted = rules.get(key) ?? { rule, severity, count: 0, messages: 0, buckets: Array(span.buckets).fill(0) };
    rules.set(key, counted);
    counted.count += count;
    counted.messages += 1;
    counted.buckets[bucketAt(at)] += count;
  }

  return {
    addAttempt({ at, ok, durationMs }) {
      if (outside(at)) return;
      sample('availability', at, ok ? 1 : 0);
      // A refused connection is quick, and would make a dead supplier look fast.
      if (ok) sample('responseMs', at, durationMs);
    },
    addMessage({ receivedAt: at, ruleCounts, publication, publicationTime, verdict, size, records }) {
      if (outside(at)) return;
      messages += 1;
      for (const ruleCount of ruleCounts) countRule(ruleCount, at);
      // A keep-alive or an error page says nothing of the feed's content.
      if (!publication || verdict === 'unreadable') return;
      sample('bytes', at, size);
      if (publication === 'SituationPublication') sample('records', at, records);
      if (publicationTime !== null) sample('ageMs', at, at - publicationTime);
    },
    result: () => ({ ...span, messages, series, rules: [...rules.values()].sort(gravestFirst) }),
  };
}
