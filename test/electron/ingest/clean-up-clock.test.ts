import { afterEach, expect, it, vi } from 'vitest';
import { trustedTime } from '../../../electron/storage/database/trusted-time.ts';
import { deliverSnapshot } from '../../support/data-folders.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

const DAY = 24 * 60 * 60 * 1000;
const YEAR = 365 * DAY;
const realNow = Date.now;
const setClock = (offset) => vi.spyOn(Date, 'now').mockImplementation(() => realNow() + offset);
afterEach(() => vi.restoreAllMocks());

it.each([
  ['ahead', YEAR],
  ['behind', -YEAR],
])('removes nothing when the clock is a year %s for a moment', async (_, offset) => {
  const workspace = await testWorkspace({ schemas: OWN_SCHEMA });
  for (const version of [1, 2]) await deliverSnapshot(workspace, version);
  setClock(offset);
  await workspace.maintenance.cleanUp();
  await deliverSnapshot(workspace, 3);
  await workspace.maintenance.cleanUp();
  setClock(0);
  await workspace.maintenance.cleanUp();
  const ages = workspace.store.messages.list().map(({ receivedAt }) => Math.abs(realNow() - receivedAt) < DAY);
  expect(ages).toEqual([true, true, true]);
});

it('believes a jump that has held for a day, and a restart after a short break', () => {
  const reading = (time, uptime) => ({ time, bootedAt: time - uptime });
  const start = { trusted: reading(YEAR, DAY) };
  const first = trustedTime(start, reading(2 * YEAR, DAY));
  expect(first.now).toBe(YEAR);
  expect(trustedTime(first.trust, reading(2 * YEAR + DAY / 2, 1.5 * DAY)).now).toBe(YEAR + DAY / 2);
  expect(trustedTime(first.trust, reading(2 * YEAR + DAY, 2 * DAY)).now).toBe(2 * YEAR + DAY);
  expect(trustedTime(first.trust, reading(2 * YEAR + 7 * DAY, 1000)).now).toBe(2 * YEAR + 7 * DAY);
  expect(trustedTime(start, reading(YEAR + 7 * DAY, 1000)).now).toBe(YEAR + 7 * DAY);
  expect(trustedTime(start, reading(2 * YEAR, 1000)).now).toBe(YEAR + 1000);
});
