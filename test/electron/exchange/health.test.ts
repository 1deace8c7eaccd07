import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { keepAlive, publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf, feed } from '../../support/viewer.ts';
import { testServices } from '../../support/workspace.ts';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const TEN = 'ABCDEFGHIJ';

const ago = (ms) => ({ time: new Date(Date.now() - ms).toISOString() });
const fresh = (ids) => feed(ids, ago(0));
const causesOf = ({ doubts }) => doubts.map(({ cause }) => cause);

/** A viewer with one supplier, which only the test polls after the first time. */
async function watching(first, { source, ...settings } = {}) {
  const setup = { dataDir: scratchFolder(), schemas: scratchFolder() };
  const peer = await startPeer(() => first);
  let viewer = driverOf(await testServices(setup));
  const form = { name: 'Roads', source: source ?? { kind: 'http', url: peer.url, intervalSeconds: 3600 }, ...settings };
  const added = await viewer.call('POST', '/suppliers', form);
  const { id } = added.supplier;
  const call = (method, path = '', json = undefined) => viewer.call(method, `/suppliers/${id}${path}`, json);
  let last = first;
  async function serve(answer) {
    // A request without a validator gets the content, as from any file server.
    if (typeof answer === 'string') last = answer;
    const isWhole = ({ headers }) => answer === last || (answer.status === 304 && !headers['if-none-match']);
    peer.answer = (request) => (isWhole(request) ? { body: last, headers: { etag: '"1"' } } : answer);
    if (added.pushUrl) await (await fetch(added.pushUrl, { method: 'POST', body: answer })).text();
    else await call('POST', '/poll');
    await viewer.services.alerts.settle();
    return call('GET');
  }
  return {
    serve,
    call,
    opening: await serve(first),
    alerts: async () => (await viewer.call('GET', '/alerts')).alerts.map(({ title }) => title).reverse(),
    periods: () => viewer.call('GET', '/health/doubt-periods'),
    async rebuild() {
      await viewer.services.close();
      for (const end of ['', '-wal', '-shm']) rmSync(join(setup.dataDir, `store.db${end}`), { force: true });
      peer.answer = () => last;
      viewer = driverOf(await testServices(setup));
      return serve(last);
    },
  };
}

/** Moves the clock on without a time-out firing. */
function pass(ms) {
  if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
  vi.setSystemTime(Date.now() + ms);
}
afterEach(() => vi.useRealTimers());

describe('a feed that is days old', () => {
  const old = (ids, time = ago(355 * DAY)) => feed(ids, time);

  it('is in doubt at once, also after a rebuild, until a current publication comes', async () => {
    const roads = await watching(old('AB'));
    expect(roads.opening).toMatchObject({ health: 'stale', outOfSync: true, liveRecords: 2 });
    expect(roads.opening.problem).toContain('355 days old');
    expect(causesOf(await roads.rebuild())).toEqual(['old']);
    expect(await roads.serve(fresh('AB'))).toMatchObject({ health: 'ok', problem: null });
    expect(await roads.alerts()).toEqual(['Roads is in doubt', 'Roads is working again']);
  });

  it('is trusted while its records change all the same', async () => {
    const time = ago(355 * DAY);
    const roads = await watching(old('AB', time));
    expect(await roads.serve(old('ABC', time))).toMatchObject({ health: 'ok' });
  });

  it('stays accepted through a rebuild, and a new doubt still counts', async () => {
    const time = ago(355 * DAY);
    const roads = await watching(old(TEN, time));
    const accepted = { health: 'ok', doubts: [], acceptedDoubts: [{ cause: 'old' }] };
    expect(await roads.call('POST', '/in-sync')).toMatchObject(accepted);
    expect(await roads.rebuild()).toMatchObject(accepted);
    expect(causesOf(await roads.serve(old('', time)))).toEqual(['vanished']);
    expect(await roads.alerts()).toEqual(['Roads is in doubt', 'Roads is in doubt']);
  });
});

describe('records that vanish at once', () => {
  it('put the supplier in doubt until most are back, and leave a period', async () => {
    const roads = await watching(fresh(TEN));
    expect((await roads.serve(fresh(''))).problem).toContain('All its 10 records vanished');
    expect(causesOf(await roads.serve(fresh('A')))).toEqual(['vanished']);
    expect(causesOf(await roads.rebuild())).toEqual(['vanished']);
    expect(await roads.periods()).toMatchObject([{ to: null }]);
    expect(await roads.serve(fresh('ABCDEFG'))).toMatchObject({ health: 'ok' });
    expect(await roads.periods()).toMatchObject([{ to: expect.any(Number) }]);
    expect(await roads.alerts()).toEqual(['Roads is in doubt', 'Roads is working again']);
  });

  it('follow a threshold that is changed afterwards', async () => {
    const roads = await watching(fresh(TEN));
    const { supplier, health } = await roads.serve(fresh('ABCDE'));
    expect(health).toBe('ok');
    const stricter = await roads.call('PUT', '', { ...supplier, doubtAfter: { vanishedPercent: 30 } });
    expect(stricter.problem).toContain('5 of its 10 records');
  });

  it.each([
    ['few', 'AB', () => fresh('')],
    ['replaced by others', TEN, () => fresh('KLMNOPQRST')],
    [
      'ended by the supplier',
      TEN,
      () =>
        publication(
          [...TEN].map((id) => situation(id, record(`${id}-1`, { version: '2', lifecycle: 'end' }))),
          ago(0),
        ),
    ],
  ])('raise no doubt where they are %s', async (_, before, after) => {
    const roads = await watching(fresh(before));
    expect(await roads.serve(after())).toMatchObject({ health: 'ok' });
  });
});

describe('content that stands still', () => {
  const version = (number, method = undefined) =>
    publication([situation('A', record('A-1', { version: `${number}` }))], { ...ago(0), method });

  async function changingEvery(ms, source = undefined) {
    const roads = await watching(version(1), { source });
    for (let number = 2; number <= 5; number++) {
      pass(ms);
      await roads.serve(version(number));
    }
    return roads;
  }

  it.each([
    ['304', () => ({ status: 304, body: '' })],
    ['a new publication time', () => version(5)],
  ])('is in doubt behind %s, until it changes', async (_, answer) => {
    const roads = await changingEvery(MINUTE);
    pass(8 * MINUTE);
    expect(await roads.serve(answer())).toMatchObject({ health: 'ok' });
    pass(6 * 60 * MINUTE);
    expect(causesOf(await roads.serve(answer()))).toEqual(['still']);
    expect(causesOf(await roads.rebuild())).toEqual(['still']);
    expect(await roads.serve(version(6))).toMatchObject({ health: 'ok' });
  });

  it('is in doubt when only a 304 shows that the limit has passed', async () => {
    const roads = await watching(version(1), { doubtAfter: { stillMinutes: 2 } });
    pass(3 * MINUTE);
    expect(causesOf(await roads.serve({ status: 304, body: '' }))).toEqual(['still']);
    expect((await roads.call('GET', '/attempts'))[0]).toMatchObject({ status: 304 });
  });

  it('is in doubt behind keep-alives', async () => {
    const roads = await changingEvery(5000, { kind: 'push' });
    pass(11 * MINUTE);
    expect(causesOf(await roads.serve(keepAlive()))).toContain('still');
  });

  it('is no doubt in a feed that is usually quiet, unless the user says so', async () => {
    const roads = await changingEvery(5 * 60 * MINUTE, { kind: 'push' });
    pass(20 * 60 * MINUTE);
    const state = await roads.serve(keepAlive());
    expect(causesOf(state)).not.toContain('still');
    const stricter = await roads.call('PUT', '', { ...state.supplier, doubtAfter: { stillMinutes: 600 } });
    expect(causesOf(stricter)).toContain('still');
  });
});

it('doubts a supplier whose snapshots are held back', async () => {
  const roads = await watching(fresh('AB'));
  expect(await roads.serve(feed('A', ago(50 * MINUTE)))).toMatchObject({ health: 'ok' });
  expect(causesOf(await roads.serve(feed('A', ago(49 * MINUTE))))).toEqual(['held-back']);
  expect(await roads.serve(fresh('AB'))).toMatchObject({ health: 'ok' });
});

it('doubts a supplier whose records could not all be stored', async () => {
  const twins = situation('A', record('A-1', { severity: 'low' }), record('A-1', { severity: 'high' }));
  const roads = await watching(publication([twins], ago(0)));
  expect(causesOf(roads.opening)).toEqual(['not-stored']);
});

it('does not lengthen the back-off for "Poll now"', async () => {
  const roads = await watching(fresh('A'));
  const down = { status: 500, body: '' };
  const { nextPoll } = await roads.serve(down);
  await roads.serve(down);
  expect(await roads.serve(down)).toMatchObject({
    health: 'failing',
    problem: expect.stringContaining('500'),
    nextPoll,
  });
  expect(await roads.serve(fresh('A'))).toMatchObject({ health: 'ok' });
});

it('lets `poll` warn of an old, a shrunken and a held-back feed, and exit with 0', async () => {
  const peer = await startPeer(() => '');
  const options = ['--supplier', 'Roads', '--data', scratchFolder(), '--schemas', scratchFolder()];
  for (const [body, warning] of [
    [feed(TEN, ago(355 * DAY)), '355 days old'],
    [fresh('A'), '9 of its 10 records vanished'],
    [feed(TEN, ago(50 * MINUTE)), 'held back'],
  ]) {
    peer.answer = () => body;
    const result = await runCli(['poll', peer.url, ...options]);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
  }
});
