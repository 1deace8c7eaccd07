import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exportMessages } from '../../../electron/outputs/exports/messages.ts';
import { DAY } from '../../../shared/base/time.ts';
import { measuredSpeeds, siteTable } from '../../e2e/support/layer-feeds.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { keepAlive, publication, record, situation } from '../../support/feeds.ts';
import { propertyOptions } from '../../support/property.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf, feed, sharedViewer } from '../../support/viewer.ts';
import { testServices } from '../../support/workspace.ts';

const viewer = sharedViewer();
const at = (minute) => `2026-01-05T09:${String(minute).padStart(2, '0')}:00Z`;
const closed = (id) => situation(id, record(`${id}-1`, { version: 2, lifecycle: 'end' }));

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const open = async (path, { call } = viewer) => (await call('POST', '/recordings/paths', { paths: [path] })).recording;
const openFeeds = (...feeds) => open(folderOf(Object.fromEntries(feeds.map((xml, index) => [`${index}.xml`, xml]))));
const playlist = ({ id }, { call } = viewer) => call('GET', `/recordings/${id}/playlist`);

async function liveAt({ supplierId, asOf }, { services } = viewer) {
  const rows = (await Array.fromAsync(services.store.records.rows({ supplierId, asOf, liveOnly: true }))).flat();
  return rows
    .map(({ summary }) => summary.situationId)
    .sort()
    .join('');
}

/** The live situations after each step. */
const pictures = async (recording, of = viewer) =>
  Promise.all((await playlist(recording, of)).steps.map((step) => liveAt(step, of)));

async function receive(supplier, xml, channel = 'pull') {
  const { ingest, suppliers } = viewer.services;
  await wait(2);
  return ingest.deliver(suppliers.get(supplier.id), [Buffer.from(xml)], { channel, source: 'http://127.0.0.1:1/' });
}

const savePeriod = ({ id }, from) =>
  viewer.call('POST', '/recordings/period', { name: 'Period', supplierId: id, from, to: Date.now() + 1000 });

describe('opened files', () => {
  it('play by publication time, whatever their names', async () => {
    const recording = await openFeeds(
      feed('C', { time: at(9) }),
      feed('A', { time: at(1) }),
      keepAlive(),
      feed('B', { time: at(5) }),
    );
    const { steps } = await playlist(recording);
    expect(steps.map(({ source, time }) => [basename(source), new Date(time).getUTCMinutes()])).toEqual([
      ['1.xml', 1],
      ['2.xml', 1],
      ['3.xml', 5],
      ['0.xml', 9],
    ]);
    expect(await pictures(recording)).toEqual(['A', 'A', 'AB', 'ABC']);
  });

  it('are taken as snapshots where they evidently are, until the user says otherwise', async () => {
    const series = ['ABCD', 'ABCE', 'ACEF', 'ACEF', 'AEF', 'G'];
    const recording = await openFeeds(...series.map((ids, minute) => feed(ids, { time: at(minute) })));
    expect(await pictures(recording)).toEqual(series);
    expect(await playlist(recording)).toMatchObject({ snapshots: true });

    await viewer.call('PATCH', `/recordings/${recording.id}`, { snapshots: false });
    expect((await pictures(recording)).at(-1)).toBe('ABCDEFG');
    expect(await playlist(recording)).toMatchObject({ snapshots: false });
    const again = await viewer.call('PATCH', `/recordings/${recording.id}`, { snapshots: true });
    expect(await pictures(recording)).toEqual(series);
    expect(viewer.services.suppliers.get(again.supplierIds[0]).name).toBe(recording.name);
  });

  it.each([
    ['single situations, some repeated', [feed('A'), feed('A'), feed('B'), feed('B')], 'AB'],
    ['two feeds of one publisher', [feed('ABCDEF'), feed('XY'), feed('ABCDEF'), feed('XY')], 'ABCDEFXY'],
    [
      'files that call themselves updates',
      ['ABC', 'AB'].map((ids) => feed(ids, { method: 'allElementUpdate' })),
      'ABC',
    ],
  ])('are not taken as snapshots: %s', async (_, feeds, live) => {
    expect((await pictures(await openFeeds(...feeds))).at(-1)).toBe(live);
  });

  it('keep two publishers apart in one recording', async () => {
    const by = (creator, ids, minute) => feed(ids, { time: at(minute) }).replaceAll('TEST', creator);
    const recording = await openFeeds(by('N', 'ABC', 1), by('S', 'XY', 2), by('N', 'AB', 3));
    expect(await pictures(recording)).toEqual(['ABC', 'XY', 'AB']);
  });

  it('can be uploaded together, and an upload that is cut off leaves nothing', async () => {
    const files = [feed('B', { time: at(2) }), feed('A', { time: at(1) })];
    const index = JSON.stringify(files.map((xml, number) => ({ name: `${number}.xml`, size: xml.length })));
    const upload = async (name, body) =>
      (await viewer.services.app.request(`/api/recordings/upload?name=${name}`, { method: 'POST', body })).json();
    expect(await pictures((await upload('Whole', `${index}\n${files.join('')}`)).recording)).toEqual(['A', 'AB']);
    expect(await upload('Cut', `${index}\n${files[0]}`)).toEqual({
      error: 'The upload ended before its last file did.',
    });
    expect((await upload('Cut', files[0])).error).toMatch(/starts with one line of JSON/);
    expect(viewer.services.suppliers.byName('Cut')).toBeUndefined();
  });

  it('raise no alert, while a live supplier still does', async () => {
    const { alerts } = viewer.services;
    await viewer.call('POST', '/views', { name: 'All', filter: {}, alert: true });
    await alerts.settle();
    const before = alerts.state().alerts.length;
    const live = await viewer.add({ url: 'http://127.0.0.1:1/' });
    await receive(live, feed('A'));
    await openFeeds(feed('X'), feed('Y'), feed('Z'));
    await alerts.settle();
    expect(alerts.state().alerts).toHaveLength(before);
    await receive(live, feed('AB'));
    await alerts.settle();
    expect(alerts.state().alerts.length).toBeGreaterThan(before);
  });

  it.skipIf(!hasCorpus)('take the real NTIS pushes as updates, and its full refresh as a snapshot', async () => {
    expect(await playlist(await open(corpus('feeds/sequences/gb-ntis-push')))).toMatchObject({
      snapshots: false,
      steps: { length: 30 },
    });
    const { steps } = await playlist(await open(corpus('feeds/sequences/gb-ntis-refresh')));
    expect(steps.map(({ changes }) => changes.ended)).toEqual([0, 0, 2, 0, 0]);
  });
});

it.each(['out.zip', 'out'])('plays the export %s by its times of receipt, as it was applied', async (name) => {
  const live = await viewer.add({ url: 'http://127.0.0.1:1/' });
  const messages = [await receive(live, feed('AB')), await receive(live, '<html/>'), await receive(live, feed('C'))];
  const out = join(scratchFolder(), name);
  await exportMessages(viewer.services, messages, out);
  const recording = await open(out);
  expect(await pictures(recording)).toEqual(['AB', 'AB', 'C']);
  expect((await playlist(recording)).steps.map(({ time }) => time)).toEqual(messages.map((one) => one.receivedAt));
});

describe('a table and its values', () => {
  const site = (speed) => [{ id: 'A', name: 'Bridge', at: [52.1, 5.1], speeds: [speed] }];
  const [table, early, late] = [
    siteTable(site(0), at(30)),
    measuredSpeeds(site(50), at(1)),
    measuredSpeeds(site(90), at(2)),
  ];

  async function speeds(recording, of = viewer) {
    const seen = [];
    for (const { supplierId, asOf } of (await playlist(recording, of)).steps) {
      const [item] = (
        await Array.fromAsync(of.services.store.items.items({ layer: 'measurements', supplierId, asOf }))
      ).flat();
      seen.push(`${item.name} ${item.values[0]?.value}`);
    }
    return seen;
  }

  it('join at every step, though the table is the newest and the last to be opened', async () => {
    const own = driverOf(await testServices({ schemas: scratchFolder() }));
    const { id } = await open(folderOf({ 'a.xml': late, 'b.xml': early }), own);
    const recording = await open(join(folderOf({ 'table.xml': table }), 'table.xml'), own);
    expect(recording.id).toBe(id);
    await own.call('PATCH', `/recordings/${id}`, { kept: true });
    await own.services.maintenance.cleanUp(Date.now() + 1000 * DAY);
    expect(await speeds(recording, own)).toEqual(['Bridge undefined', 'Bridge 50', 'Bridge 90']);
    expect((await playlist(recording, own)).steps.at(-1).time).toBe(Date.parse(at(2)));
  });

  it.skipIf(!hasCorpus)('in one real message do not date an older file that is opened with it', async () => {
    const paths = ['publications/vms/nl-ndw-table-and-status-v3.xml.gz', 'situations/gb-ha-v1-unplanned.xml'];
    const { recording } = await viewer.call('POST', '/recordings/paths', {
      paths: paths.map((path) => corpus('feeds', path)),
    });
    expect(new Date((await playlist(recording)).steps.at(-1).time).getFullYear()).toBe(2013);
  });

  it('are both at the start of a saved period', async () => {
    const live = await viewer.add({ url: 'http://127.0.0.1:1/' });
    await receive(live, table);
    const { receivedAt } = await receive(live, early);
    await receive(live, late);
    expect(await speeds((await savePeriod(live, receivedAt)).recording)).toEqual(['Bridge 50', 'Bridge 90']);
  });
});

describe('a saved period', () => {
  it('shows what the supplier did, from any moment of any history', async () => {
    const ids = fc.subarray([...'ABCD']);
    const delivery = fc.oneof(
      { weight: 1, arbitrary: ids.map((live) => ({ live, channel: 'pull' })) },
      { weight: 4, arbitrary: fc.record({ live: ids, ended: ids, channel: fc.constant('push') }) },
    );
    const history = fc.array(delivery, { minLength: 3, maxLength: 7 });
    await fc.assert(
      fc.asyncProperty(history, fc.nat(), async (deliveries, cut) => {
        const supplier = await viewer.add({ url: 'http://127.0.0.1:1/' });
        const times = [];
        for (const [minute, { live, ended = [], channel }] of deliveries.entries()) {
          const one = (id) =>
            situation(
              id,
              record(`${id}-1`, { version: minute + 1, lifecycle: ended.includes(id) ? 'end' : undefined }),
            );
          const xml = publication([...new Set([...live, ...ended, 'Z'])].map(one), { time: at(minute) });
          times.push((await receive(supplier, xml, channel)).receivedAt);
        }
        const period = times.slice(cut % times.length);
        const { recording, missing } = await savePeriod(supplier, period[0]);
        const seen = await Promise.all(period.map((asOf) => liveAt({ supplierId: supplier.id, asOf })));
        expect([await pictures(recording), missing]).toEqual([seen, 0]);
        expect((await playlist(recording)).steps.map(({ time }) => time)).toEqual(period);
      }),
      propertyOptions(10),
    );
  });

  it('starts with one step for all that made the picture, and outlasts its supplier', async () => {
    const live = await viewer.add({ url: 'http://127.0.0.1:1/' });
    await receive(live, feed('AB'), 'push');
    await receive(live, feed('C'), 'push');
    const { receivedAt } = await receive(live, publication([closed('B')]), 'push');
    await receive(live, feed('D'), 'push');
    const { recording } = await savePeriod(live, receivedAt + 1);
    await viewer.call('DELETE', `/suppliers/${live.id}`);
    expect(await pictures(recording)).toEqual(['AC', 'ACD']);
    expect([recording.kept, (await playlist(recording)).steps[0].isStart]).toEqual([true, true]);
  });

  it('is refused where nothing was received', async () => {
    await expect(savePeriod(await viewer.add({ url: 'http://127.0.0.1:1/' }), 1)).rejects.toThrow(/has no message/);
  });
});

it('leaves a kept recording whole in a clean-up, and another its last picture', async () => {
  const own = driverOf(await testServices({ schemas: scratchFolder() }));
  const files = Object.fromEntries(
    ['AB', 'BC', 'CD'].map((ids, minute) => [`${minute}.xml`, feed(ids, { method: 'snapshot', time: at(minute) })]),
  );
  const [kept, other] = [await open(folderOf(files), own), await open(folderOf(files), own)];
  await own.call('PATCH', `/recordings/${kept.id}`, { kept: true });
  await own.services.maintenance.cleanUp(Date.now() + 1000 * DAY);
  expect([await pictures(kept, own), await pictures(other, own)]).toEqual([['AB', 'BC', 'CD'], ['CD']]);
});

it('renames and closes a recording, and gives no name twice', async () => {
  const [one, other] = [await openFeeds(feed('A')), await openFeeds(feed('B'))];
  await viewer.call('PATCH', `/recordings/${one.id}`, { name: 'Storm' });
  await expect(viewer.call('PATCH', `/recordings/${other.id}`, { name: 'Storm' })).rejects.toThrow(
    /already a recording/,
  );
  expect(await viewer.call('GET', '/recordings')).toContainEqual(
    expect.objectContaining({ id: one.id, name: 'Storm', messages: 1 }),
  );
  await viewer.call('DELETE', `/recordings/${one.id}`);
  await expect(playlist(one)).rejects.toThrow(/no such recording/);
  expect(viewer.services.store.messages.list({ supplierId: one.supplierIds[0] })).toEqual([]);
});

const STORES = join(import.meta.dirname, '../../fixtures/stores');

it.each(readdirSync(STORES))('shows the files opened in a data folder of %s as a recording', async (name) => {
  const dataDir = scratchFolder();
  cpSync(join(STORES, name), dataDir, { recursive: true });
  const own = driverOf(await testServices({ dataDir, schemas: scratchFolder() }));
  const [recording, ...others] = await own.call('GET', '/recordings');
  const stored = own.services.store.messages.list({ supplierId: recording.id });
  expect([others, recording.messages]).toEqual([[], stored.length]);
  const before = await pictures(recording, own);
  expect(before).toHaveLength(stored.length);
  expect(await own.call('PATCH', `/recordings/${recording.id}`, { name: 'Old', kept: true })).toMatchObject({
    id: recording.id,
    kept: true,
  });
  expect(await pictures(recording, own)).toEqual(before);
});
