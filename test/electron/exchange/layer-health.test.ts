import { describe, expect, it } from 'vitest';
import { measured, nest, PUBLISHED, publicationOf, signShowing, siteValues, speed } from '../../support/item-feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { post } from '../../support/pushes.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const START = Date.now();
const ago = (minutes, xml) => xml.replaceAll(PUBLISHED, new Date(START - minutes * 60_000).toISOString());
const site = (id, name = id) =>
  `<measurementSiteRecord id="${id}" version="1">${nest('measurementSiteName/values/value', name)}</measurementSiteRecord>`;
const tableOf = (...sites) => publicationOf('MeasurementSiteTablePublication', nest('measurementSiteTable', ...sites));
const table = (ids) => tableOf(...[...ids].map((id) => site(id)));
const values = (ids, value = 80) => measured(...[...ids].map((id) => siteValues(id, [['TrafficSpeed', speed(value)]])));

/** Its main address gives situations that are in order. `give` sets what the further one answers, and polls. */
async function withLayer(doubtAfter = {}) {
  let answer = '';
  const situations = feed('A', { time: new Date(START).toISOString() });
  const peer = await startPeer(({ path }) => (path === '/layer' ? answer : situations));
  const addresses = [{ name: 'layer', url: `${peer.url}/layer`, intervalSeconds: 5 }];
  const supplier = await viewer.add({ url: peer.url }, { addresses, doubtAfter });
  async function give(xml) {
    answer = xml;
    const { doubts } = await supplier.poll();
    const { id } = (await supplier.messages()).find(({ arrival }) => arrival.address);
    const rules = viewer.services.store.messages.findings(id).map(({ rule }) => rule);
    const own = doubts.filter(({ address, layer }) => address === 'layer' && layer === 'measurements');
    return { rules, causes: own.map(({ cause }) => cause), doubts };
  }
  return Object.assign(give, { supplier });
}

describe('the deliveries of a layer', () => {
  it('are stale when its values are days old, though the situations are current', async () => {
    const { rules, causes, doubts } = await (await withLayer())(ago(5000, values('a')));
    expect(rules).toContain('feed-stale');
    expect(causes).toEqual(['old']);
    expect(doubts[0].message).toMatch(/^Address "layer": Measurements.*: Its latest publication is/);
  });

  it('are not stale for an old table that never changes', async () => {
    const give = await withLayer({ stillMinutes: 0.0001 });
    await give(ago(500_000, table('ab')));
    const { rules, causes } = await give(ago(500_000, table('ab')));
    expect(rules).not.toContain('feed-stale');
    expect(causes).toEqual([]);
  });

  it('stand still when only their times move on', async () => {
    const give = await withLayer({ stillMinutes: 0.0001 });
    await give(ago(3, values('ab')));
    expect((await give(ago(2, values('ab')))).causes).toEqual(['still']);
  });

  it.each([
    ['values', values('a', 80), values('a', 90)],
    ['rows', table('ab'), table('abc')],
  ])('have a frozen publication time when only their %s change', async (_, first, second) => {
    const give = await withLayer();
    await give(ago(1, first));
    expect((await give(ago(1, first))).rules).not.toContain('publication-time-frozen');
    expect((await give(ago(1, second))).rules).toContain('publication-time-frozen');
  });

  it('are in doubt from the second older snapshot until a newer one', async () => {
    const give = await withLayer();
    await give(ago(2, values('a')));
    expect(await give(ago(9, values('a')))).toMatchObject({
      rules: expect.arrayContaining(['publication-time-went-back']),
      causes: [],
    });
    expect((await give(ago(8, values('a')))).causes).toEqual(['held-back']);
    expect((await give(ago(1, values('a')))).causes).toEqual([]);
  });

  it.each([
    ['values', values],
    ['rows', table],
  ])('are in doubt while most %s have vanished', async (_, write) => {
    const give = await withLayer();
    await give(ago(3, write('abcdefgh')));
    expect(await give(ago(2, write('ab')))).toMatchObject({
      rules: expect.arrayContaining(['snapshot-shrank']),
      causes: ['vanished'],
    });
    expect((await give(ago(1, write('abcdefg')))).causes).toEqual([]);
  });

  it('say that an empty table was not applied', async () => {
    const give = await withLayer();
    await give(ago(2, table('abc')));
    const { rules, doubts } = await give(ago(1, table('')));
    expect(rules).toContain('snapshot-shrank');
    expect(doubts).toMatchObject([{ message: expect.stringContaining('came empty') }]);
  });

  it('say that one of two different rows with one id was not stored', async () => {
    const give = await withLayer();
    expect(await give(ago(2, tableOf(site('a'), site('a', 'other'))))).toMatchObject({
      rules: expect.arrayContaining(['records-not-stored']),
      causes: ['not-stored'],
    });
    expect((await give(ago(1, tableOf(site('a'), site('a'))))).causes).toEqual([]);
  });

  it('have an availability of their own', async () => {
    const give = await withLayer();
    await give(ago(1, values('a')));
    await give({ status: 500, body: 'Down' });
    const least = async (more) =>
      (await viewer.call('GET', `/health/${give.supplier.id}?from=${START}&to=${Date.now() + 1000}${more}`)).series
        .availability.overall.least;
    await expect.poll(() => least('&address=layer')).toBe(0);
    expect(await least('')).toBe(1);
  });

  it('that are pushed stay out of sync after a gap until their statuses come whole', async () => {
    const supplier = await viewer.add({ kind: 'push' });
    const sign = ago(1, signShowing(''));
    await post(supplier.pushUrl, sign);
    viewer.services.exchange.wake();
    await post(supplier.pushUrl, sign);
    expect(await supplier.health()).toBe('stale');
    await supplier.edit({ updates: 'snapshot' });
    await post(supplier.pushUrl, sign);
    expect(await supplier.health()).toBe('ok');
  });
});
