import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { withTimeouts } from '../../../electron/exchange/body.ts';

describe('the pace of a body', () => {
  it('is too slow when it keeps coming for 30 time-outs', async () => {
    let now = 0;
    using _clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    async function* trickle() {
      for (; now < 3_600_000; now += 20_000) yield Buffer.alloc(9000);
    }
    await expect(Array.fromAsync(withTimeouts(trickle(), 30))).rejects.toThrow('had not finished after 920 s');
  });

  it('does not count the time in which we are the slow side', async () => {
    async function* ready() {
      yield* [Buffer.from('a'), Buffer.from('b')];
    }
    expect(await Array.fromAsync(withTimeouts(ready(), 0.01), (chunk) => setTimeout(30, String(chunk)))).toEqual([
      'a',
      'b',
    ]);
  });
});
