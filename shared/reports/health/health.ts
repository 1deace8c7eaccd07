import type { Time } from '../../base/time.ts';
import type { RuleCount } from '../../model/finding.ts';
import type { Message } from '../../model/message.ts';
import { carriesRecords } from '../../publications/registry.ts';
import { mostSevereFirst } from '../finding-groups.ts';

/** Each measure is the mean of its samples; availability is the share of time in which the last attempt had worked. */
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
  /** Newest first. */
  addAttempt(attempt: { at: Time; ok: boolean; durationMs: number }): void;
  addMessage(message: Message): void;
  result(): FeedHealth;
}

function withSample(spread: Spread | null | undefined, value: number): Spread {
  if (!spread) return { count: 1, mean: value, least: value, most: value };
  const count = spread.count + 1;
  const mean = spread.mean + (value - spread.mean) / count;
  return { count, mean, least: Math.min(spread.least, value), most: Math.max(spread.most, value) };
}

/** How long a supplier was up, and down, and the attempts that show it. */
interface Uptime {
  upMs: number;
  downMs: number;
  attempts: number;
}

function shareOfTime({ upMs, downMs, attempts }: Uptime): Spread | null {
  if (upMs + downMs === 0) return null;
  return { count: attempts, mean: upMs / (upMs + downMs), least: downMs ? 0 : 1, most: upMs ? 1 : 0 };
}

/**
 * Sums up a supplier's attempts and messages, in memory that does not grow with their number. What came of an attempt
 * holds until the next or until `now`, but for `holdMs` at most: a longer gap means that polling had stopped.
 */
export function tallyHealth(span: Span, { now, holdMs }: { now: Time; holdMs: number }): HealthTally {
  const empty = (): Series => ({ overall: null, buckets: Array(span.buckets).fill(null) });
  const series = Object.fromEntries(MEASURES.map((measure) => [measure, empty()])) as FeedHealth['series'];
  const rules = new Map<string, RuleSeries>();
  const noUptime = (): Uptime => ({ upMs: 0, downMs: 0, attempts: 0 });
  const uptime = { overall: noUptime(), buckets: Array.from({ length: span.buckets }, noUptime) };
  let nextAttemptAt = Math.min(now, span.to);
  let messages = 0;

  const outside = (at: Time): boolean => at < span.from || at > span.to;
  const bucketAt = (at: Time): number =>
    Math.min(span.buckets - 1, Math.floor(((at - span.from) / (span.to - span.from)) * span.buckets));

  function sample(measure: Measure, at: Time, value: number): void {
    const measured = series[measure];
    const bucket = bucketAt(at);
    measured.overall = withSample(measured.overall, value);
    measured.buckets[bucket] = withSample(measured.buckets[bucket], value);
  }

  function addTime(kind: 'upMs' | 'downMs', from: Time, to: Time): void {
    const length = (span.to - span.from) / span.buckets;
    for (let index = bucketAt(from); from < to && index <= bucketAt(to); index++) {
      const start = span.from + index * length;
      const ms = Math.max(0, Math.min(to, start + length) - Math.max(from, start));
      uptime.overall[kind] += ms;
      (uptime.buckets[index] as Uptime)[kind] += ms;
    }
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
      addTime(ok ? 'upMs' : 'downMs', Math.max(at, span.from), Math.min(nextAttemptAt, at + holdMs));
      nextAttemptAt = Math.min(nextAttemptAt, at);
      if (outside(at)) return;
      uptime.overall.attempts += 1;
      (uptime.buckets[bucketAt(at)] as Uptime).attempts += 1;
      // A refused connection is quick, and would make a dead supplier look fast.
      if (ok) sample('responseMs', at, durationMs);
    },
    addMessage({ receivedAt: at, ruleCounts, publication, publicationTime, verdict, size, records, layers = [] }) {
      if (outside(at)) return;
      messages += 1;
      for (const ruleCount of ruleCounts) countRule(ruleCount, at);
      // A keep-alive or an error page says nothing of the feed's content.
      if (!publication || verdict === 'unreadable') return;
      sample('bytes', at, size);
      if (carriesRecords(publication)) sample('records', at, records);
      else if (layers.length > 0) sample('records', at, Math.max(...layers.map(({ items }) => items)));
      const isTable = layers.length > 0 && layers.every(({ side }) => side === 'descriptions');
      if (publicationTime !== null && !isTable) sample('ageMs', at, at - publicationTime);
    },
    result() {
      const availability = { overall: shareOfTime(uptime.overall), buckets: uptime.buckets.map(shareOfTime) };
      const sorted = [...rules.values()].sort(mostSevereFirst);
      return { ...span, messages, series: { ...series, availability }, rules: sorted };
    },
  };
}
