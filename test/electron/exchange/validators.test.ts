import { describe, expect, it, vi } from 'vitest';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const HOUR = 3_600_000;
const httpDate = (offsetMs) => new Date(Date.now() + offsetMs).toUTCString();
const clockMovedBy = (ms) => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);

/** Answers 304 unless the file is newer than the request's time, as ordinary file servers do. */
async function fileServer(file, { sendsDate = true, ...source } = {}) {
  const peer = await startPeer(({ headers }, response) => {
    response.sendDate = sendsDate;
    const own = { 'last-modified': file.modified, ...(file.date && { date: file.date }) };
    const isUnchanged = Date.parse(file.modified) <= Date.parse(headers['if-modified-since']);
    return isUnchanged ? { status: 304, headers: own } : { body: file.body, headers: own };
  });
  const supplier = await viewer.add({ url: peer.url, ...source });
  await supplier.poll();
  return { peer, supplier };
}

describe('Last-Modified', () => {
  it.each([
    ['the answer’s Date', { sendsDate: true }],
    ['our clock, where there is no Date', { sendsDate: false }],
  ])('is not echoed when it is after %s', async (_, options) => {
    const file = { body: feed('A'), modified: httpDate(24 * HOUR) };
    const { peer, supplier } = await fileServer(file, options);
    Object.assign(file, { body: feed('B'), modified: httpDate(-1000) });
    await supplier.poll();
    expect(peer.requests[1].headers).not.toHaveProperty('if-modified-since');
    expect(await supplier.live()).toBe('B');
  });

  it('is dropped when the server’s clock was ahead and has been set right', async () => {
    const file = { body: feed('A'), modified: httpDate(24 * HOUR), date: httpDate(24 * HOUR + 1000) };
    const { supplier } = await fileServer(file);
    Object.assign(file, { body: feed('B'), modified: httpDate(-1000), date: undefined });
    await supplier.poll();
    expect(await supplier.live()).toBe('B');
  });

  it('is not the start of a delta when it lies in the future', async () => {
    const file = { body: feed('A'), modified: httpDate(24 * HOUR) };
    const { peer, supplier } = await fileServer(file, { increments: 'modified-since' });
    await supplier.poll();
    expect(Date.parse(peer.requests[1].headers['if-modified-since'])).toBeLessThanOrEqual(Date.now());
  });

  it('is left out after 20 answers of 304 in a row', async () => {
    const file = { body: feed('A'), modified: httpDate(-HOUR) };
    const { supplier } = await fileServer(file);
    file.body = feed('B');
    for (let count = 0; count < 20; count++) await supplier.poll();
    expect(await supplier.live()).toBe('A');
    await supplier.poll();
    expect(await supplier.live()).toBe('B');
  });

  it('is left out after an hour of 304', async () => {
    const file = { body: feed('A'), modified: httpDate(-HOUR) };
    const { supplier } = await fileServer(file);
    file.body = feed('B');
    await supplier.poll();
    using _clock = clockMovedBy(HOUR);
    await supplier.poll();
    expect(await supplier.live()).toBe('B');
  });

  it('is not kept from a snapshot that was held back, so the third older one comes and is applied', async () => {
    const file = { body: feed('A'), modified: httpDate(-HOUR) };
    const { supplier } = await fileServer(file);
    Object.assign(file, { body: feed('B', { time: '2026-01-05T08:00:00Z' }), modified: httpDate(-1000) });
    const pictures = [];
    for (let count = 0; count < 3; count++) pictures.push(await supplier.poll().then(supplier.live));
    expect(pictures).toEqual(['A', 'A', 'B']);
  });
});

describe('packets, one a request', () => {
  function packet(minute, protocol, ids, references = undefined) {
    const time = `2026-01-05T09:0${minute}:00Z`;
    const situations = [...ids].map((id) => situationV3(id));
    return { body: container(situations, { protocol, time, references }), modified: new Date(time).toUTCString() };
  }
  const closingA = [{ id: 'A-1', status: 'closed' }];

  async function offer(packets) {
    const peer = await startPeer(({ headers }) => {
      if (packets.length === 0) return { status: 422 };
      const since = headers['if-modified-since'];
      const next = since ? packets.find(({ modified }) => Date.parse(modified) > Date.parse(since)) : packets.at(-1);
      return next ? { body: next.body, headers: { 'last-modified': next.modified } } : { status: 304 };
    });
    const { settings } = (await viewer.call('GET', '/suppliers/presets')).find(
      (preset) => preset.settings.name === 'Mobilithek version 3',
    );
    const url = settings.source.url.replace('https://mobilithek.info:8443', peer.url);
    return { peer, supplier: await viewer.add({ ...settings.source, url }, { secrets: { subscription: '12345' } }) };
  }

  it('are fetched from the last full one until 304, and from there at the next poll', async () => {
    const packets = [];
    const { peer, supplier } = await offer(packets);
    expect(await supplier.poll()).toMatchObject({ problem: null });
    expect(peer.requests[0].url).toBe('/mobilithek/api/v1.0/subscription/datexv3?subscriptionID=12345');
    packets.push(packet(0, 'snapshotPull', 'AB'), packet(1, 'deltaPull', 'C'), packet(2, 'deltaPull', 'D', closingA));
    await supplier.poll();
    expect([await supplier.live(), peer.requests.length]).toEqual(['BCD', 5]);
    packets.push(packet(3, 'deltaPull', 'E'));
    await supplier.poll();
    expect([await supplier.live(), peer.requests.length]).toEqual(['BCDE', 7]);
  });

  it('show the same records throughout when all are fetched again', async () => {
    const { peer, supplier } = await offer([packet(0, 'snapshotPull', 'AB'), packet(1, 'deltaPull', 'C', closingA)]);
    await supplier.poll();
    const [{ answer }, pictures] = [peer, []];
    peer.answer = async (request) => pictures.push(await supplier.live()) && answer(request);
    using _clock = clockMovedBy(25 * HOUR);
    await supplier.poll();
    expect(pictures).toEqual(['BC', 'BC', 'BC']);
  });

  it('go on past an unreadable one, out of sync until a full one comes', async () => {
    const broken = { ...packet(1, 'deltaPull', 'B'), body: '<messageContainer' };
    const packets = [packet(0, 'snapshotPull', 'A'), broken, packet(2, 'deltaPull', 'C')];
    const { supplier } = await offer(packets);
    expect(await supplier.poll()).toMatchObject({ outOfSync: true, liveRecords: 2 });
    packets.push(packet(3, 'snapshotPull', 'ABC'));
    expect(await supplier.poll()).toMatchObject({ outOfSync: false, liveRecords: 3 });
  });
});

describe('this computer’s clock being set back', () => {
  it('does not stall polling', async () => {
    const peer = await startPeer(() => feed('A'));
    const supplier = await viewer.add({ url: peer.url, intervalSeconds: 20 }, { paused: false });
    await expect.poll(supplier.state, { timeout: 20_000 }).toMatchObject({ liveRecords: 1, polling: false });
    peer.answer = () => feed('B');
    using _back = clockMovedBy(-HOUR);
    await expect
      .poll(async () => (await supplier.state()).nextPoll, { timeout: 20_000 })
      .toBeLessThanOrEqual(Date.now() + 20_000);
    clockMovedBy(21_000);
    await expect.poll(supplier.live, { timeout: 20_000 }).toBe('B');
  });
});
