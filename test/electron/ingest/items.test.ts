import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { publication, situation } from '../../support/feeds.ts';
import { measured, nest, publicationOf } from '../../support/item-feeds.ts';
import {
  carPark,
  layersOf,
  minute,
  parkingTable,
  publishedAt,
  site,
  siteTable,
  speeds,
  vacancies,
} from '../../support/item-stores.ts';
import { tag } from '../../support/reading.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

async function supplier(settings = {}) {
  const opened = await testSupplier({ schemas: OWN_SCHEMA });
  return { ...opened, ...layersOf(opened, { id: opened.target.id, ...settings }) };
}

describe.each([
  ['statuses', vacancies, 'vacant', 'parking'],
  ['measurements', speeds, 'speeds', 'measurements'],
])('%s', (_, feed, read, layer) => {
  it('are replaced by a snapshot, and only changed by an update', async () => {
    const own = await supplier();
    await own.deliver(feed({ A: 1, B: 2 }));
    await own.update(publishedAt(1, feed({ B: 3, C: 4 })));
    expect(await own[read]()).toEqual({ A: 1, B: 3, C: 4 });
    await own.deliver(publishedAt(2, feed({ C: 5 })));
    expect(await own[read]()).toEqual({ C: 5 });
    expect(await own[read]({ withEnded: true })).toEqual({ A: 1, B: 3, C: 5 });
    expect(await own.item(layer, 'A')).toBeUndefined();
    expect(await own.item(layer, 'A', { withEnded: true })).toMatchObject({ ended: true });
  });

  it("outlast another address's snapshot, and end once their address is removed", async () => {
    const own = await supplier({ addresses: [{ name: 'north' }] });
    await own.deliver(feed({ A: 1 }), { address: 'north' });
    await own.deliver(feed({ B: 2 }));
    expect(await own[read]()).toEqual({ A: 1, B: 2 });
    own.target.addresses = [];
    await own.deliver(publishedAt(1, feed({ B: 3 })));
    expect(await own[read]()).toEqual({ B: 3 });
  });

  it('hold back two older snapshots, and take the third', async () => {
    const own = await supplier();
    await own.deliver(publishedAt(10, feed({ A: 1 })));
    for (const number of [1, 2]) {
      const { id, outcome } = await own.deliver(publishedAt(number, feed({ A: 7, B: 2 })));
      expect([outcome, (await own[read]()).A]).toEqual(['outdated', 1]);
      expect(own.store.messages.findings(id).map(({ rule }) => rule)).toContain('publication-time-went-back');
    }
    await own.deliver(publishedAt(3, feed({ A: 8, B: 3 })));
    expect(await own[read]()).toEqual({ A: 8, B: 3 });
  });

  it('are not changed by a late update', async () => {
    const own = await supplier();
    await own.update(publishedAt(5, feed({ A: 1 })));
    await own.update(publishedAt(4, feed({ A: 2, B: 3 })));
    expect(await own[read]()).toEqual({ A: 1, B: 3 });
  });

  it('stay through a cut-off, an empty body, a keep-alive and a snapshot of situations', async () => {
    const own = await supplier();
    await own.deliver(feed({ A: 1, B: 2 }));
    const next = publishedAt(1, feed({ A: 9, B: 9 }));
    const keepAlive = feed({}).replace('<payloadPublication', `${nest('exchange/keepAlive', 'true')}$&`);
    for (const body of [next.slice(0, next.lastIndexOf('id="B"')), '', keepAlive, publication([situation('S')])])
      await own.deliver(body);
    expect(await own[read]()).toEqual({ A: 1, B: 2 });
  });

  it('end with an empty snapshot, which ends no situation', async () => {
    const own = await supplier();
    await own.deliver(publication([situation('S')]));
    await own.deliver(feed({ A: 1 }));
    await own.deliver(publishedAt(1, feed({})));
    expect([await own[read](), Object.values(await own.states())]).toEqual([{}, ['live']]);
  });

  it('are applied only with the last page of a snapshot', async () => {
    const own = await supplier();
    await own.deliver(feed({ A: 1, Z: 1 }));
    const series = randomUUID();
    await own.deliver(publishedAt(1, feed({ A: 2 })), { page: { series, last: false } });
    expect(await own[read]()).toEqual({ A: 1, Z: 1 });
    await own.deliver(publishedAt(1, feed({ B: 3 })), { page: { series, last: true, continues: true } });
    expect(await own[read]()).toEqual({ A: 2, B: 3 });
  });

  it('are given as of a time of receipt, and as a series', async () => {
    const own = await supplier();
    const times = [];
    for (const [number, values] of [{ A: 1, B: 2 }, { A: 3 }, { A: 4, B: 5 }].entries()) {
      times.push((await own.deliver(publishedAt(number, feed(values)))).receivedAt);
      await setTimeout(2);
    }
    const pictures = await Promise.all([times[0] - 1, ...times].map((asOf) => own[read]({ asOf })));
    expect(pictures).toEqual([{}, { A: 1, B: 2 }, { A: 3 }, { A: 4, B: 5 }]);
    expect(await own[read]({ asOf: times[1], withEnded: true })).toEqual({ A: 3, B: 2 });
    const series = own.store.items.series({ layer, supplierId: own.target.id, id: 'A' });
    expect(series.map(({ time, value }) => [time, value])).toEqual(
      [1, 3, 4].map((value, at) => [Date.parse(minute(at)), value]),
    );
  });
});

describe('a table', () => {
  it.each([false, true])('joins its statuses (table last: %s)', async (isLast) => {
    const own = await supplier();
    const messages = [siteTable(site('A'), site('B')), speeds({ A: 80, X: 50 })];
    for (const xml of isLast ? messages.reverse() : messages) await own.deliver(xml);
    expect(await own.items('measurements')).toMatchObject([
      { id: 'A', anchor: [5, 52], values: [{ value: 80, lane: expect.stringContaining('2') }] },
      { id: 'B', values: [] },
      { id: 'X', geometry: null, unplaced: expect.stringContaining('"SITES"') },
    ]);
    expect(await own.holdings()).toMatchObject([{ items: 3, withoutTable: 1, missingTables: [] }]);
  });

  it('is asked for by name while it is missing', async () => {
    const own = await supplier();
    await own.deliver(speeds({ A: 80 }));
    expect(await own.holdings()).toMatchObject([{ layer: 'measurements', withoutTable: 1, missingTables: ['SITES'] }]);
  });

  it('changes only the rows that differ, and leads to the latest message', async () => {
    const own = await supplier();
    await own.deliver(parkingTable(carPark('A'), carPark('B'), carPark('C')));
    const { id, layers } = await own.deliver(publishedAt(1, parkingTable(carPark('D'), carPark('B', 7), carPark('A'))));
    expect(layers).toMatchObject([{ effect: 'snapshot', changes: { added: 1, updated: 1, ended: 1 } }]);
    expect(await own.capacities()).toEqual({ A: 100, B: 7, D: 100 });
    const { origins } = await own.item('parking', 'A');
    expect(origins.table).toMatchObject({ messageId: id, spot: { path: expect.stringMatching(/parkingRecord\[3]$/) } });
  });

  describe('that comes again with only a new time', () => {
    const table = (number) => publishedAt(number, parkingTable(carPark('A'), carPark('B', 'many')));
    async function resultOf(own, xml) {
      const { id, verdict, ruleCounts, publicationTime, outcome } = await own.deliver(xml);
      return { verdict, ruleCounts, publicationTime, outcome, findings: own.store.messages.findings(id) };
    }

    it.each([
      ['a sound one', table(2)],
      ['an impossible one', table(2).replace('-01-05', '-02-31')],
      ['one in the future', table(2).replace('2026', '2999')],
    ])('is judged as if it were new: %s', async (_, xml) => {
      const own = await supplier();
      await own.deliver(table(1));
      expect(await resultOf(own, xml)).toEqual(await resultOf(await supplier(), xml));
    });

    it('changes no row, and is where the rows are found', async () => {
      const own = await supplier();
      await own.deliver(table(1));
      const { id, layers } = await own.deliver(table(2));
      expect(layers).toMatchObject([{ items: 2, effect: 'snapshot', changes: { added: 0, updated: 0, ended: 0 } }]);
      expect(await own.item('parking', 'B')).toMatchObject({
        updated: Date.parse(minute(2)),
        origins: { table: { messageId: id } },
      });
    });

    it('is told from one that differs only after many megabytes', async () => {
      const own = await supplier();
      const large = (number, capacity) =>
        publishedAt(number, parkingTable(carPark('A'), ' '.repeat(5_000_000), carPark('B', capacity)));
      const changes = [];
      for (const [number, capacity] of [1, 1, 2].entries())
        changes.push((await own.deliver(large(number, capacity))).layers[0].changes.updated);
      expect([changes, await own.capacities()]).toEqual([[0, 0, 1], { A: 100, B: 2 }]);
    });

    it('is told from one of the same size, and undoes an update in between', async () => {
      const own = await supplier();
      await own.deliver(table(1));
      await own.deliver(table(2).replace('>100<', '>200<'));
      expect((await own.capacities()).A).toBe(200);
      await own.update(publishedAt(3, parkingTable(carPark('A', 5))));
      await own.deliver(table(4).replace('>100<', '>200<'));
      expect((await own.capacities()).A).toBe(200);
    });
  });

  it('is emptied only by the third empty snapshot in a row', async () => {
    const own = await supplier();
    await own.deliver(parkingTable(carPark('A')));
    const counts = [];
    for (const number of [1, 2, 3]) {
      await own.deliver(publishedAt(number, parkingTable()));
      counts.push((await own.items('parking')).length);
    }
    expect(counts).toEqual([1, 1, 0]);
  });

  it('of predefined locations gives items only once values come', async () => {
    const own = await supplier();
    const place = nest('location/pointByCoordinates/pointCoordinates', tag('latitude', 52), tag('longitude', 5));
    await own.deliver(
      publicationOf('PredefinedLocationsPublication', tag('predefinedLocationContainer id="A"', place)),
    );
    expect([await own.holdings(), await own.items('measurements')]).toEqual([[], []]);
    await own.deliver(speeds({ A: 80 }));
    expect(await own.items('measurements')).toMatchObject([{ anchor: [5, 52], values: [{ value: 80 }] }]);
  });

  it("is placed again when the supplier's coordinate system is set", async () => {
    const own = await supplier();
    const metres = nest('pointByCoordinates/pointCoordinates', tag('latitude', 463000), tag('longitude', 155000));
    await own.deliver(parkingTable(carPark('A', 1, metres)).replace('>nl<', '>other<'));
    const [{ revision }] = await own.holdings();
    expect((await own.item('parking', 'A')).geometry).toBeNull();
    await own.ingest.reread({ ...own.target, crs: 'EPSG:28992' });
    expect((await own.item('parking', 'A')).anchor).toEqual([expect.closeTo(5.387, 2), expect.closeTo(52.155, 2)]);
    expect((await own.holdings())[0].revision).not.toBe(revision);
  });
});

it('keeps a status that an update brought after a snapshot was published', async () => {
  const own = await supplier();
  await own.update(publishedAt(5, vacancies({ A: 1, B: 1 })));
  await own.deliver(publishedAt(4, vacancies({ A: 2 })));
  expect(await own.vacant()).toEqual({ A: 1, B: 1 });
});

it('revives no status by an update from before the snapshot that ended it', async () => {
  const own = await supplier();
  await own.deliver(vacancies({ A: 1, B: 1 }));
  await own.deliver(publishedAt(5, vacancies({ A: 2 })));
  await own.update(publishedAt(4, vacancies({ A: 3, B: 3 })));
  expect(await own.vacant()).toEqual({ A: 2 });
});

it('ends nothing by a snapshot whose entries no reader knows', async () => {
  const own = await supplier();
  await own.deliver(speeds({ A: 1 }));
  await own.deliver(publishedAt(1, measured(tag('trafficView', 'x'))));
  expect(await own.speeds()).toEqual({ A: 1 });
});

it('forgets the items with their supplier', async () => {
  const own = await supplier();
  for (const xml of [parkingTable(carPark('A')), vacancies({ A: 1 }), speeds({ A: 1 })]) await own.deliver(xml);
  await own.ingest.forget(own.target.id);
  expect(await own.holdings()).toEqual([]);
});
