import { hash } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deliverSnapshot } from '../../support/data-folders.ts';
import {
  carPark,
  layersOf,
  parkingTable,
  publishedAt,
  site,
  siteTable,
  speeds,
  vacancies,
} from '../../support/item-stores.ts';
import { propertyOptions } from '../../support/property.ts';
import { rebuilt } from '../../support/rebuild.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

const YEAR = 365 * 86_400_000;
const padded = (xml, bytes) => `${xml}<!--${hash('shake256', xml, { outputLength: bytes })}-->`;
const withoutOrigins = (items) =>
  items.map(({ origins: _, ...item }) => item).sort((a, b) => a.key.localeCompare(b.key));

it('lets no measurements push accidents out of the archive, and keeps the only table', async () => {
  const workspace = await testWorkspace({ schemas: OWN_SCHEMA });
  const own = layersOf(workspace);
  const kept = [await own.deliver(siteTable(site('A')))];
  for (const version of [1, 2, 3]) kept.push(await deliverSnapshot(workspace, version));
  const minutes = [];
  for (let number = 0; number < 10; number++)
    minutes.push(await own.deliver(padded(publishedAt(number, speeds({ A: 50 + number })), 20_000)));
  await workspace.settings.update({ retention: { archiveBytes: 100_000 } });
  await workspace.maintenance.cleanUp();
  const left = workspace.store.messages.list().reverse();
  expect(left.map(({ id }) => id)).toEqual([...kept, ...minutes.slice(-2)].map(({ id }) => id));
  expect(await own.items('measurements')).toMatchObject([{ anchor: [5, 52], values: [{ value: 59 }] }]);
});

it('removes old statuses but not the current ones, and still leads to their messages', async () => {
  const workspace = await testWorkspace({ schemas: OWN_SCHEMA });
  const own = layersOf(workspace);
  for (const number of [1, 2, 3]) {
    await own.deliver(publishedAt(number, parkingTable(carPark('A'), carPark('B'))));
    await own.deliver(publishedAt(number, vacancies({ A: number, B: 7, ...(number === 1 && { C: 1 }) })));
  }
  await workspace.maintenance.cleanUp(Date.now() + YEAR);
  expect(await own.vacant({ withEnded: true })).toEqual({ A: 3, B: 7 });
  expect(workspace.store.items.series({ layer: 'parking', supplierId: own.target.id, id: 'A' })).toHaveLength(1);
  const { table, status } = (await own.item('parking', 'B')).origins;
  expect(workspace.store.messages.list().map(({ id }) => id)).toEqual([status.messageId, table.messageId]);
});

const FEEDS = {
  table: (counts) => parkingTable(...Object.entries(counts).map(([id, count]) => carPark(id, 100 + count))),
  vacancies,
  speeds,
};
const delivery = fc.record({
  feed: fc.constantFrom(...Object.keys(FEEDS)),
  counts: fc.dictionary(fc.constantFrom('A', 'B', 'C'), fc.integer({ min: 1, max: 2 })),
  channel: fc.constantFrom('pull', 'push'),
  address: fc.constantFrom(undefined, undefined, 'second'),
  minutesLate: fc.constantFrom(0, 0, 0, 3),
});

it('gives the same items when rebuilt from what a clean-up left', { timeout: 120_000 }, async () => {
  const suppliers = await fc.sample(fc.array(delivery, { minLength: 6, maxLength: 12 }), propertyOptions(30));
  const workspace = await testWorkspace({ schemas: OWN_SCHEMA });
  for (const [index, deliveries] of suppliers.entries()) {
    const own = layersOf(workspace, { id: `s${index}` });
    for (const [number, { feed, counts, minutesLate, ...arrival }] of deliveries.entries())
      await own.deliver(
        publishedAt(number - minutesLate, FEEDS[feed](counts)).replace(
          / id="(?=[A-C]")/g,
          `$&${arrival.address ?? ''}`,
        ),
        arrival,
      );
  }
  async function pictureOf(opened, index) {
    const { items } = layersOf(opened, { id: `s${index}` });
    return withoutOrigins([...(await items('parking')), ...(await items('measurements'))]);
  }
  const before = await Promise.all(suppliers.map((_, index) => pictureOf(workspace, index)));
  await workspace.maintenance.cleanUp(Date.now() + YEAR);
  expect(workspace.store.messages.list().length).toBeLessThan(suppliers.flat().length);
  for (const opened of [workspace, await rebuilt(workspace)])
    for (const [index, deliveries] of suppliers.entries())
      expect(await pictureOf(opened, index), JSON.stringify(deliveries)).toEqual(before[index]);
});

describe('a store of format 1', () => {
  async function opened(dataDir = scratchFolder(), isCopied = false) {
    if (!isCopied)
      cpSync(join(import.meta.dirname, '../../fixtures/format-1-with-tables'), dataDir, { recursive: true });
    const workspace = await testWorkspace({ dataDir, schemas: scratchFolder() });
    return { ...workspace, ...layersOf(workspace, { id: workspace.suppliers.byName('Town').id }) };
  }

  it('shows its archived tables and measurements as layers, with their history', async () => {
    const { store, target, items, speeds, vacant } = await opened();
    expect([await speeds(), await vacant()]).toEqual([{ A: 75, B: undefined }, { P: 12 }]);
    expect(await items('parking')).toMatchObject([{ name: 'Car park P', anchor: [5, 52] }]);
    const messages = store.messages.list().reverse();
    expect(messages).toHaveLength(5);
    expect(await speeds({ asOf: messages[1].receivedAt })).toEqual({ A: 80, B: 60 });
    expect(store.items.series({ layer: 'measurements', supplierId: target.id, id: 'A' })).toMatchObject([
      { value: 80 },
      { value: 75 },
    ]);
  });

  it('reads them only once, so that later deliveries stay', async () => {
    const first = await opened();
    await first.deliver(publishedAt(5, vacancies({ P: 3 })));
    await first.close();
    expect(await (await opened(first.dataDir, true)).vacant()).toEqual({ P: 3 });
  });
});
