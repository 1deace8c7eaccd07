import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { createPoller } from '../../../electron/exchange/poller.ts';
import { inEnvelope, keepAlive } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

/** Only Windows locks files, and permissions do not hold for root. */
const locked = vi.hoisted(() => new Set());
vi.mock('node:fs/promises', async (original) => {
  const files = await original();
  const open = (path, ...rest) => (locked.has(path) ? Promise.reject({ code: 'EBUSY' }) : files.open(path, ...rest));
  return { ...files, open };
});

const viewer = sharedViewer();
const MODIFIED = 'Mon, 05 Jan 2026 09:00:00 GMT';
const SOON = { timeout: 20_000 };

async function polled(answer, source = {}, settings = {}) {
  const peer = await startPeer(answer);
  const supplier = await viewer.add({ url: `${peer.url}/feed/content.xml`, ...source }, settings);
  return { peer, supplier, state: await supplier.poll() };
}

describe('pulling by GET', () => {
  const xml = feed('AB');

  it.each([
    ['plain', xml, {}],
    ['with gzip as its encoding', gzipSync(xml), { 'content-encoding': 'gzip' }],
    ['as a .gz file', gzipSync(xml), { 'content-type': 'application/gzip' }],
    ['as a .gz file that is encoded again', gzipSync(gzipSync(xml)), { 'content-encoding': 'gzip' }],
    ['deflated', deflateSync(xml), { 'content-encoding': 'deflate' }],
    ['deflated without a zlib header', deflateRawSync(xml), { 'content-encoding': 'deflate' }],
    ['with Brotli', brotliCompressSync(xml), { 'content-encoding': 'br' }],
    ['plain, but called gzip', xml, { 'content-encoding': 'gzip' }],
    ['plain, but called deflate', xml, { 'content-encoding': 'deflate' }],
    ['gzipped, but called Brotli', gzipSync(xml), { 'content-encoding': 'br' }],
    ['called HTML', xml, { 'content-type': 'text/html' }],
  ])('applies and archives a feed that comes %s', async (_, body, headers) => {
    const { supplier } = await polled(() => ({ body, headers }));
    expect(await supplier.live()).toBe('AB');
    const [{ id }] = await supplier.messages();
    expect(await text(viewer.services.store.messages.bytes(id))).toBe(xml);
  });

  it('unwraps a file that carries a SOAP wrapper', async () => {
    const { supplier } = await polled(() => inEnvelope(xml, 'http://www.w3.org/2003/05/soap-envelope'));
    expect(await supplier.live()).toBe('AB');
  });

  it('echoes Last-Modified and the ETag, and ends nothing on a 304', async () => {
    const { peer, supplier } = await polled(({ headers }) =>
      headers['if-none-match'] ? { status: 304 } : { body: xml, headers: { etag: 'W/"1"', 'last-modified': MODIFIED } },
    );
    expect(await supplier.poll()).toMatchObject({ problem: null, liveRecords: 2 });
    expect(peer.requests[0].headers).not.toHaveProperty('if-modified-since');
    expect(peer.requests[1].headers).toMatchObject({ 'if-none-match': 'W/"1"', 'if-modified-since': MODIFIED });
    expect(await supplier.attempts()).toMatchObject([{ status: 304, result: 'Nothing new' }, { status: 200 }]);
  });

  it('asks again in full for a message that came cut off', async () => {
    const { peer, supplier } = await polled(() => ({ body: xml.slice(0, -40), headers: { etag: '"1"' } }));
    await supplier.poll();
    expect(peer.requests[1].headers).not.toHaveProperty('if-none-match');
  });

  it('forgets the ETag when the address changes', async () => {
    const { peer, supplier } = await polled(() => ({ body: xml, headers: { etag: '"1"' } }));
    await supplier.edit({ source: { kind: 'http', url: `${peer.url}/other.xml` } });
    await supplier.poll();
    expect(peer.requests[1].headers).not.toHaveProperty('if-none-match');
  });

  it('takes 204 for nothing new', async () => {
    const { peer, supplier } = await polled(() => xml);
    peer.answer = () => ({ status: 204 });
    expect(await supplier.poll()).toMatchObject({ problem: null, liveRecords: 2 });
  });

  it('reads a keep-alive that happens to hold the value of a header', async () => {
    const { state } = await polled(keepAlive, { headers: { 'X-Client': 'datex' } });
    expect(state.problem).toBeNull();
  });

  it.each([301, 302, 303, 307, 308])('follows a %i, and logs where it led', async (status) => {
    const { peer, supplier } = await polled(({ path }) =>
      path === '/feed/new.xml' ? xml : { status, headers: { location: 'new.xml' } },
    );
    expect(await supplier.live()).toBe('AB');
    expect((await supplier.attempts())[0].redirects).toEqual([`GET ${peer.url}/feed/new.xml`]);
  });
});

describe('scheduling', () => {
  it('polls by itself, and is not held up by a supplier that hangs', async () => {
    const [silent, good] = [await startPeer(() => {}), await startPeer(() => feed('A'))];
    const hanging = await viewer.add({ url: silent.url, timeoutSeconds: 600 }, { paused: false });
    const working = await viewer.add({ url: good.url }, { paused: false });
    await expect.poll(working.state, SOON).toMatchObject({ health: 'ok', liveRecords: 1 });
    expect(await hanging.state()).toMatchObject({ health: 'waiting', polling: true });
  });

  it('contacts a paused supplier only once it is resumed', async () => {
    const peer = await startPeer(() => feed('A'));
    const supplier = await viewer.add({ url: peer.url });
    await viewer.call('POST', '/suppliers/poll');
    expect([await supplier.health(), peer.requests]).toEqual(['paused', []]);
    await viewer.call('PATCH', `/suppliers/${supplier.id}`, { paused: false });
    await expect.poll(supplier.health, SOON).toBe('ok');
  });

  it('waits longer after each failure in its turn, and returns to its interval after a success', async () => {
    const poll = () => (waits.length < 3 ? Promise.reject(new Error('Down')) : Promise.resolve({}));
    const poller = createPoller(600, poll, () => {});
    const waits = [];
    while (waits.length < 4) {
      poller.runIfDue(poller.state.nextPoll);
      await poller.run();
      waits.push(Math.round((poller.state.nextPoll - Date.now()) / 10_000) * 10);
    }
    expect(waits).toEqual([30, 60, 120, 600]);
  });

  it.each([
    ['in seconds', 429, { 'retry-after': '3600' }],
    ['as a date on the supplier’s own clock', 503, { date: MODIFIED, 'retry-after': 'Mon, 05 Jan 2026 10:00:00 GMT' }],
  ])('obeys Retry-After %s', async (_, status, headers) => {
    const before = Date.now();
    const { state } = await polled(() => ({ status, headers }), {}, { paused: false });
    expect(state.problem).toContain('a pause of 3600 s');
    expect(state.nextPoll).toBeGreaterThanOrEqual(before + 3_600_000);
  });

  it('marks the records as stale once several polls have been missed', async () => {
    const { peer, supplier } = await polled(() => feed('A'));
    peer.answer = () => ({ status: 503 });
    expect((await supplier.poll()).outOfSync).toBe(false);
    using _clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000);
    expect((await supplier.poll()).outOfSync).toBe(true);
    peer.answer = () => feed('A');
    expect((await supplier.poll()).outOfSync).toBe(false);
  });
});

describe('pages', () => {
  const paged =
    (pages, link = (next) => ({ 'x-next': next })) =>
    ({ query }) => {
      const number = Number(query.get('page'));
      const page = pages[number];
      const headers = number + 1 < pages.length ? link(`?page=${number + 1}`) : {};
      return typeof page === 'string' ? { body: page, headers } : page;
    };

  it.each([
    ['x-next', undefined],
    ['Link', (next) => ({ link: `<?page=0>; rel="first", <${next}>; title="a, b"; rel="next"` })],
  ])('applies pages joined by %s as one snapshot', async (_, link) => {
    const { peer, supplier } = await polled(() => feed('AZ'));
    peer.answer = paged([feed('A'), feed('B'), feed('C')], link);
    expect((await supplier.poll()).problem).toBeNull();
    expect(await supplier.live()).toBe('ABC');
  });

  it.each([
    ['fails', { status: 500 }],
    ['is empty', { status: 204 }],
    ['is cut off', feed('B').slice(0, -60)],
  ])('applies no page when one %s', async (_, page) => {
    const { peer, supplier } = await polled(() => feed('YZ'));
    peer.answer = paged([feed('A'), page, feed('C')]);
    expect((await supplier.poll()).problem).not.toBeNull();
    expect(await supplier.live()).toBe('YZ');
    peer.answer = paged([feed('B'), feed('C')]);
    await supplier.poll();
    expect(await supplier.live()).toBe('BC');
  });

  it('gives up on pages that go round in a loop', async () => {
    const { peer, supplier } = await polled(() => feed('Z'));
    peer.answer = ({ query }) => ({ body: feed('A'), headers: { 'x-next': `?page=${1 - Number(query.get('page'))}` } });
    expect((await supplier.poll()).problem).toContain('go round in a loop');
    expect(await supplier.live()).toBe('Z');
  });
});

describe('a snapshot with numbered updates', () => {
  async function numbered(updates) {
    const files = { 'content.xml': feed('A', { feedType: '10' }), ...updates };
    const serve = ({ path }) => files[path.replace('/feed/', '')] ?? { status: 404 };
    return { files, ...(await polled(serve, { increments: 'numbered' })) };
  }

  it('fetches each update once, from the snapshot’s feedType up to the index', async () => {
    const { files, peer, supplier } = await numbered({
      'index.txt': '12\r\n',
      '10.xml': feed('B'),
      '11.xml': feed('C'),
    });
    Object.assign(files, { 'index.txt': '13', '12.xml': feed('D') });
    await supplier.poll();
    expect(await supplier.live()).toBe('ABCD');
    const asked = peer.requests.map(({ path }) => path.replace('/feed/', ''));
    expect(asked).toEqual(['content.xml', 'index.txt', '10.xml', '11.xml', 'index.txt', '12.xml']);
  });

  it('goes on past a missing update, out of sync until a snapshot covers it', async () => {
    const { files, supplier, state } = await numbered({ 'index.txt': '12', '11.xml': feed('C') });
    expect(state).toMatchObject({ outOfSync: true, problem: 'Update 10 could not be fetched.', liveRecords: 2 });
    files['content.xml'] = feed('ABC', { feedType: '12', time: '2026-01-05T10:00:00Z' });
    expect(await supplier.poll()).toMatchObject({ outOfSync: false, liveRecords: 3 });
  });

  it('waits for an update that the index announces before it is there', async () => {
    const { files, supplier } = await numbered({ 'index.txt': '11' });
    files['10.xml'] = feed('B');
    expect(await supplier.poll()).toMatchObject({ problem: null, liveRecords: 2 });
  });

  it('starts again from a snapshot when the numbers do', async () => {
    const { files, supplier } = await numbered({ 'index.txt': '10' });
    const snapshot = feed('X', { feedType: '1', time: '2026-01-05T10:00:00Z' });
    Object.assign(files, { 'content.xml': snapshot, 'index.txt': '2', '1.xml': feed('Y') });
    await supplier.poll();
    expect(await supplier.live()).toBe('XY');
  });

  it('says so when the supplier does not number its updates', async () => {
    const { state } = await numbered({ 'content.xml': feed('A') });
    expect(state.problem).toContain('feedType is not the number of an update');
  });
});

describe('deltas in answer to If-Modified-Since', () => {
  it('adds a delta to the records, and pulls everything again when that is due', async () => {
    const { peer, supplier } = await polled(
      ({ headers }) => ({ body: feed(headers['if-modified-since'] ? 'C' : 'AB'), headers: { date: MODIFIED } }),
      { increments: 'modified-since', fullPullSeconds: 120 },
    );
    await supplier.poll();
    expect([await supplier.live(), peer.requests[1].headers['if-modified-since']]).toEqual(['ABC', MODIFIED]);
    using _clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 121_000);
    await supplier.poll();
    expect(await supplier.live()).toBe('AB');
  });
});

describe('the metadata.xml heartbeat', () => {
  const beat = (time) => ({ body: `<MetaData confirmationTime="${time}"/>`, headers: { date: MODIFIED } });

  it.each([
    ['is fresh', beat('2026-01-05T08:58:00Z'), null],
    ['has stopped', beat('2026-01-05T08:50:00Z'), expect.stringContaining('stopped 10 minutes ago')],
    ['is missing', { status: 404 }, expect.stringContaining('heartbeat could not be read')],
  ])('applies the content, and tells whether the heartbeat %s', async (_, metadata, problem) => {
    const { state } = await polled(({ path }) => (path === '/feed/metadata.xml' ? metadata : feed('A')), {
      heartbeat: true,
    });
    expect(state).toMatchObject({ problem, outOfSync: problem !== null, liveRecords: 1 });
  });
});

describe('a watched folder', () => {
  function drop(folder, name, content, writtenAt = new Date(Date.now() - 60_000)) {
    writeFileSync(join(folder, name), content);
    utimesSync(join(folder, name), writtenAt, writtenAt);
  }

  it('applies each new file once, in the order of the numbers in the names', async () => {
    const path = scratchFolder();
    drop(path, '9.xml', feed('AB', { method: 'snapshot' }));
    drop(path, '10.XML.gz', gzipSync(feed('C')));
    drop(path, 'notes.txt', 'not a message');
    mkdirSync(join(path, 'old.xml'));
    const supplier = await viewer.add({ kind: 'folder', path });
    await supplier.poll();
    drop(path, '11.xml', feed('D'));
    await supplier.poll();
    expect([await supplier.live(), (await supplier.messages()).length]).toEqual(['ABCD', 3]);
  });

  it('leaves a file alone while it is being written', async () => {
    const [path, now] = [scratchFolder(), Date.now()];
    drop(path, '1.xml', feed('A').slice(0, 200), new Date(now));
    using _clock = vi.spyOn(Date, 'now').mockReturnValue(now);
    const supplier = await viewer.add({ kind: 'folder', path });
    await supplier.poll();
    expect(await supplier.messages()).toEqual([]);
  });

  it('names an unreadable file, and reads it again once it has changed', async () => {
    const path = scratchFolder();
    drop(path, '1.xml', feed('A').slice(0, 200));
    const supplier = await viewer.add({ kind: 'folder', path });
    expect((await supplier.poll()).problem).toMatch(/^1\.xml: .*cut off/);
    drop(path, '1.xml', feed('A'));
    expect(await supplier.poll()).toMatchObject({ problem: null, liveRecords: 1 });
  });

  it('comes back to a file that another program held, and reads the later ones meanwhile', async () => {
    const path = scratchFolder();
    drop(path, '1.xml', feed('A'));
    drop(path, '2.xml', feed('B'));
    locked.add(join(path, '1.xml'));
    const supplier = await viewer.add({ kind: 'folder', path });
    expect([(await supplier.poll()).problem, await supplier.live()]).toEqual([expect.stringContaining('EBUSY'), 'B']);
    locked.clear();
    expect([(await supplier.poll()).problem, await supplier.live()]).toEqual([null, 'AB']);
  });

  it('says when the folder is not there', async () => {
    const supplier = await viewer.add({ kind: 'folder', path: join(scratchFolder(), 'gone') });
    expect((await supplier.poll()).problem).toMatch(/gone could not be read/);
  });
});
