import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { onTestFinished, vi } from 'vitest';

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

/** Takes over this thread's clock and uptime. `pass` moves both, and `setWrongBy` the clock alone. */
export function computerClock(start = '2026-01-05T09:00:00Z') {
  let [elapsed, error] = [0, 0];
  const trueTime = () => Date.parse(start) + elapsed;
  const show = () => vi.setSystemTime(trueTime() + error);
  const uptime = vi.spyOn(os, 'uptime').mockImplementation(() => (HOUR + elapsed) / 1000);
  syncBuiltinESMExports();
  show();
  onTestFinished(() => {
    vi.useRealTimers();
    uptime.mockRestore();
    syncBuiltinESMExports();
  });
  return {
    trueTime,
    pass(ms) {
      elapsed += ms;
      show();
    },
    setWrongBy(ms) {
      error = ms;
      show();
    },
  };
}
