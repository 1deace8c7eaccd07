import { beforeEach, describe, expect, it, vi } from 'vitest';
import { takes422ForNothingNew } from '../../../shared/model/supplier.ts';
import { startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

/** The client's waits pass at once, and move the clock that both it and the peer read. */
const waited = vi.hoisted(() => ({ ms: 0 }));
vi.mock('node:timers/promises', async (original) => {
  const timers = await original();
  async function setTimeout(ms, ...rest) {
    if (ms < 1000) return timers.setTimeout(ms, ...rest);
    waited.ms += ms;
  }
  return { ...timers, setTimeout };
});
const realNow = performance.now.bind(performance);
beforeEach(() => {
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + waited.ms);
  return () => clock.mockRestore();
});

const viewer = sharedViewer();
const IDS = 'ABCDEFGHIJKLMNOP';

/** Sixteen pages, of which it gives ten a minute. */
async function limitedPeer(refusalHeaders = {}) {
  const given = [];
  const peer = await startPeer(({ query }) => {
    if (given.filter((at) => at > performance.now() - 60_000).length >= 10) {
      peer.refused++;
      return { status: 429, headers: refusalHeaders };
    }
    given.push(performance.now());
    const page = Number(query.get('page'));
    return { body: feed(IDS[page]), headers: page < IDS.length - 1 ? { 'x-next': `?page=${page + 1}` } : {} };
  });
  return Object.assign(peer, { refused: 0 });
}

describe('a limit of requests a minute', () => {
  it('is kept where the settings name it', async () => {
    const peer = await limitedPeer();
    const supplier = await viewer.add({ url: peer.url, requestsPerMinute: 10 });
    await supplier.poll();
    expect([await supplier.live(), peer.refused]).toEqual([IDS, 0]);
  });

  it.each([
    ['with Retry-After', { 'retry-after': '61' }],
    ['without it', {}],
  ])('is waited out at the page that got a 429 %s', async (_, headers) => {
    const peer = await limitedPeer(headers);
    const supplier = await viewer.add({ url: peer.url });
    await supplier.poll();
    expect(peer.refused).toBeGreaterThan(0);
    expect([await supplier.live(), peer.requests.length - peer.refused]).toEqual([IDS, 16]);
  });

  it('fails the poll, and applies no page, when the wait would be long', async () => {
    const supplier = await viewer.add({ url: (await limitedPeer({ 'retry-after': '3600' })).url });
    expect(await supplier.poll()).toMatchObject({ problem: expect.stringContaining('429'), liveRecords: 0 });
  });
});

describe('status 422', () => {
  it.each([
    ['is a failure', undefined, expect.stringContaining('422')],
    ['means nothing new where the settings say so', true, null],
  ])('%s', async (_, nothingNewOn422, problem) => {
    const peer = await startPeer(() => feed('A'));
    const supplier = await viewer.add({ url: peer.url, nothingNewOn422 });
    await supplier.poll();
    peer.answer = () => ({ status: 422 });
    expect(await supplier.poll()).toMatchObject({ problem, liveRecords: 1 });
  });

  it.each([
    [{ url: 'https://mobilithek.info:8443/a' }, true],
    [{ url: 'https://mobilithek.info:8443/a', nothingNewOn422: false }, false],
    [{ url: 'https://mobilithek.info.example/a' }, false],
  ])('means nothing new for the stored settings %j: %s', (source, expected) => {
    expect(takes422ForNothingNew(source)).toBe(expected);
  });
});
