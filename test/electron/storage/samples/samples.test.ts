import { describe, expect, it } from 'vitest';
import { forgetSupplierSamples, sampleBytes } from '../../../../electron/storage/samples/clean-up.ts';
import { shiftSamples } from '../../../../electron/storage/samples/deliveries.ts';
import { DAY, HOUR } from '../../../../shared/base/time.ts';
import { messageIdOf, minute, sampleStore, site, speeds } from '../../../support/samples.ts';

const TABLES = ['deliveries', 'blocks', 'layouts', 'frames', 'chunks'];
const shown = (store, query) =>
  Object.fromEntries(store.latest(query).map(({ status }) => [status.id, status.values.map(({ value }) => value)]));
const one = (quantity, value) => [{ quantity, value }];

function filled(minutes, sitesAt, from = {}, store = sampleStore()) {
  for (let number = 0; number < minutes; number++) store.add(number, sitesAt(number), from);
  return store;
}

describe('the latest values', () => {
  it('keep what an item says of itself', () => {
    const rest = { key: 'A/2', index: 2, version: '7', table: 'T', name: 'Ring', place: { sites: [], names: {} } };
    const sent = site('A', minute(0), speeds(0, null), rest);
    expect(filled(1, () => [sent]).latest({ id: 'A' })).toMatchObject([{ status: sent }]);
  });

  it('find each of many sites, in whatever order they come', () => {
    const ids = Array.from({ length: 600 }, (_, index) => index);
    const store = filled(2, (at) =>
      (at ? ids.toReversed() : ids).map((id) => site(`${id}`, minute(at), speeds(id + at))),
    );
    expect(shown(store)).toEqual(Object.fromEntries(ids.map((id) => [id, [id + 1]])));
    expect(store.rows('layouts')).toBe(600);
  });

  it('join the entries that one delivery has for a place', () => {
    const entries = [
      site('A', minute(0), one('travel-time', 90)),
      site('A', minute(0), one('traffic-status', 'heavy')),
    ];
    expect(shown(filled(1, () => entries))).toEqual({ A: [90, 'heavy'] });
  });

  it('lose a channel that is no longer sent, while the series goes on across the change', () => {
    const store = filled(2, (at) => [site('A', minute(at), at ? speeds(70) : speeds(80, 90), { version: `${at}` })]);
    expect(shown(store)).toEqual({ A: [70] });
    expect(store.series('A').map(({ index, value }) => `${index}:${value}`)).toEqual(['0:80', '1:90', '0:70']);
  });

  it('keep what another address sent, with its own time, until that is an hour behind', () => {
    const store = filled(1, () => [site('A', minute(0), one('travel-time', 90))], { source: 'other' });
    store.add(1, [site('A', minute(1), speeds(50))]);
    expect(store.latest()[0].status.values).toEqual([
      { quantity: 'travel-time', value: 90, time: minute(0) },
      ...speeds(50),
    ]);
    store.add(61, [site('A', minute(61), speeds(51))]);
    expect(shown(store)).toEqual({ A: [51] });
  });

  it('are not held in place by a time in the future', () => {
    const store = filled(2, (at) => [site('A', at ? minute(1) : minute(1e6), speeds(at))]);
    expect(shown(store)).toEqual({ A: [1] });
  });

  it('go by the order of receipt when archived messages are added afterwards', () => {
    const store = sampleStore();
    for (let step = 0; step < 140; step++) {
      const number = (step + 70) % 140;
      store.add(number, [site('A', minute(number), speeds(number))]);
    }
    expect([undefined, 5, 69, 75].map((at) => shown(store, { asOf: at && minute(at) }).A[0])).toEqual([139, 5, 69, 75]);
  });

  it('follow a correction of the clock', () => {
    const store = filled(70, (at) => [site('A', minute(at), speeds(at))]);
    shiftSamples(store.database, messageIdOf(0), messageIdOf(69), -DAY);
    expect(shown(store, { asOf: minute(3) - DAY })).toEqual({ A: [3] });
  });

  it('do not change when a message is added again', () => {
    const store = filled(1, () => [site('A', minute(0), speeds(1))]);
    store.add(0, [site('A', minute(0), speeds(2))]);
    expect([shown(store), store.rows('frames')]).toEqual([{ A: [1] }, 1]);
  });
});

describe('a clean-up', () => {
  const mixed = (at) => [
    site('A', minute(at), [
      ...speeds(at % 2 ? null : at, null),
      ...one('traffic-status', at % 3 ? 'heavy' : 'freeFlow'),
    ]),
  ];

  it('leaves recent values alone', async () => {
    const store = filled(130, mixed);
    const before = store.series('A');
    await store.cleanUp(minute(130));
    expect(store.series('A')).toEqual(before);
  });

  it('turns old values into the minimum, mean and maximum of each hour, and keeps the latest', async () => {
    const store = filled(120, mixed);
    await store.cleanUp(minute(0) + 40 * DAY);
    expect(store.series('A', { from: minute(70) })).toEqual([
      { quantity: 'speed', index: 0, time: minute(60), value: 89, min: 60, max: 118 },
      { quantity: 'speed', index: 1, time: minute(60), value: null },
      { quantity: 'traffic-status', time: minute(60), value: 'heavy' },
    ]);
    expect([shown(store), store.rows('deliveries')]).toEqual([{ A: [null, null, 'heavy'] }, 1]);
  });

  it('counts a repeated measurement once, and joins an hour that was summarised in two goes', async () => {
    const store = filled(4, (at) => [site('A', minute([1, 0, 1, 1][at]), speeds([7, 10, 8, 40][at]))]);
    await store.cleanUp(minute(0) + 40 * DAY);
    store.add(4, [site('A', minute(4), speeds(100))]);
    await store.cleanUp(minute(0) + 40 * DAY);
    expect(store.series('A')).toMatchObject([{ time: minute(0), value: 50, min: 10, max: 100 }]);
  });

  it('keeps within its share by summarising the oldest values of the largest supplier', async () => {
    const sites = (count) => (at) =>
      Array.from({ length: count }, (_, id) => site(`${id}`, minute(at), speeds(Math.sin(at * count + id))));
    const store = filled(600, sites(1), { supplierId: 'small' }, filled(600, sites(10)));
    const databaseBytes = 2 * sampleBytes(store.database);
    await store.cleanUp(minute(600), { databaseBytes });
    expect(sampleBytes(store.database)).toBeLessThan(0.85 * (databaseBytes / 2));
    const series = store.series('0');
    expect([series[0].time, series[0].min < series[0].max, series.at(-1).time]).toEqual([minute(0), true, minute(599)]);
    expect(store.series('0', { supplierId: 'small' })).toHaveLength(600);
    expect(shown(store, { asOf: minute(500) })[0]).toEqual([Math.sin(5000)]);
  });

  it('removes summaries after 400 days, and sites that the supplier has long gone on without', async () => {
    const store = filled(1, () => Array.from({ length: 256 }, (_, id) => site(`${id}`, minute(0), speeds(1))));
    const later = (401 * DAY) / 60_000;
    store.add(later, [site('new', minute(later), speeds(2))]);
    await store.cleanUp(minute(later) + HOUR);
    expect([shown(store), store.series('0'), store.rows('layouts')]).toEqual([{ new: [2] }, [], 1]);
  });
});

it('forgets all of one supplier and nothing of another', () => {
  const sites = (at) => [site('A', minute(at), speeds(at))];
  const store = filled(70, sites, { supplierId: 'b' }, filled(70, sites));
  forgetSupplierSamples(store.database, 'b');
  expect(store.series('A')).toHaveLength(70);
  forgetSupplierSamples(store.database, 'a');
  expect(TABLES.map(store.rows)).toEqual([0, 0, 0, 0, 0]);
});
