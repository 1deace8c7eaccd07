import { describe, expect, it } from 'vitest';
import { secondsUntilNextPoll } from '../../../electron/exchange/poller.ts';

describe('the wait after failures', () => {
  it.each([
    [5, [5, 5, 10, 20, 40, 80, 160, 300]],
    [900, [900, 30, 60, 120, 240, 480, 900, 900]],
  ])('doubles up to a ceiling, at an interval of %i s', (interval, waits) => {
    expect(waits.map((_, failures) => secondsUntilNextPoll(interval, failures))).toEqual(waits);
  });
});
