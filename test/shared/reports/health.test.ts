import { expect, it } from 'vitest';
import { tallyHealth } from '../../../shared/reports/health/health.ts';

const span = { from: 1000, to: 4000, buckets: 3 };
const WATCH = { now: 5000, holdMs: 1000 };
const message = (receivedAt, rest) => ({
  receivedAt,
  publication: 'SituationPublication',
  publicationTime: receivedAt - 100,
  verdict: 'valid',
  size: 10,
  records: 4,
  ruleCounts: [],
  ...rest,
});
const means = ({ buckets }) => buckets.map((bucket) => bucket?.mean ?? null);

it('gives the share of time in which the supplier was up, and times only the attempts that worked', () => {
  const tally = tallyHealth(span, WATCH);
  tally.addAttempt({ at: 4001, ok: false, durationMs: 1 });
  tally.addAttempt({ at: 3500, ok: true, durationMs: 20 });
  tally.addAttempt({ at: 1250, ok: true, durationMs: 80 });
  for (const at of [1240, 1230, 1220, 900]) tally.addAttempt({ at, ok: false, durationMs: 1 });
  const { availability, responseMs } = tally.result().series;
  expect(means(availability)).toEqual([0.75, 1, 1]);
  expect(availability.overall).toMatchObject({ count: 5, mean: 1500 / 1750 });
  expect(responseMs.overall).toEqual({ count: 2, mean: 50, least: 20, most: 80 });
});

it('does not take a keep-alive or a cut-off message for an empty feed', () => {
  const tally = tallyHealth(span, WATCH);
  tally.addMessage(message(1500));
  tally.addMessage(message(2500, { publication: null, records: 0 }));
  tally.addMessage(message(3500, { verdict: 'unreadable', records: 1 }));
  const { series, messages } = tally.result();
  expect(messages).toBe(3);
  expect(means(series.records)).toEqual([4, null, null]);
  expect(means(series.ageMs)).toEqual([100, null, null]);
});

it('counts findings by rule over time, the most frequent first', () => {
  const tally = tallyHealth(span, WATCH);
  const [stale, schema] = [
    { rule: 'feed-stale', severity: 'warning' },
    { rule: 'schema', severity: 'error' },
  ];
  tally.addMessage(
    message(1500, {
      ruleCounts: [
        { ...stale, count: 1 },
        { ...schema, count: 2 },
      ],
    }),
  );
  tally.addMessage(message(3500, { ruleCounts: [{ ...schema, count: 5 }] }));
  expect(tally.result().rules).toEqual([
    { ...schema, count: 7, messages: 2, buckets: [2, 0, 5] },
    { ...stale, count: 1, messages: 1, buckets: [1, 0, 0] },
  ]);
});
