import { expect, it } from 'vitest';
import { type ContentHistory, historyAfter, maxUnchangedMs } from '../../../shared/lifecycle/content-history.ts';

const MINUTE = 60_000;
const busy = Array(20).fill(1);

/** The minutes for which a feed may stand still after changing at these intervals, in minutes. */
function limitAfter(pauses) {
  let at = 0;
  let history: ContentHistory | undefined;
  for (const minutes of [0, ...pauses]) {
    at += minutes * MINUTE;
    const counts = { liveBefore: 1, live: 1, absent: 0 };
    const times = { at, now: at, publicationTime: at, pauseMs: minutes * MINUTE };
    history = historyAfter(history, { id: `${at}`, hasChanged: true, ...counts, ...times });
  }
  return maxUnchangedMs(history) / MINUTE;
}

it.each([
  ['a week where its pace is not known', [1, 1], 7 * 24 * 60],
  ['a week after a mere burst', Array(50).fill(0.01), 7 * 24 * 60],
  ['ten minutes where it is busy', busy, 10],
  ['more where it slows down', [...busy, 8, 30], 150],
  ['no more for having frozen once', [...busy, 600, ...busy], 10],
  ['a night where it rests every night', [...busy, 600, ...busy, 540], 2700],
])('allows a feed %s', (_, pauses, limit) => {
  expect(limitAfter(pauses)).toBe(limit);
});
