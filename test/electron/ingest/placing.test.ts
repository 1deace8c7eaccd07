import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { saveSupplier } from '../../../electron/config/suppliers/editing.ts';
import { runCli } from '../../support/cli.ts';
import { point, publication, record, situation } from '../../support/feeds.ts';
import { alertC, writeTable } from '../../support/location-table.ts';
import { gml, tag, words } from '../../support/reading.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testWorkspace } from '../../support/workspace.ts';

const feedOf = (options) => publication([situation('s', record('r', options))]);
const located = (content) => feedOf({ location: tag('groupOfLocations', content) });
const REFERRING = located('<predefinedLocationReference id="link" version="1"/>');

function predefined(content) {
  const name = words('predefinedLocationName', 'Mill Lane');
  const location = tag('predefinedLocationContainer id="link" version="1"', name, tag('location', content));
  return publication([location]).replace('SituationPublication', 'PredefinedLocationsPublication');
}

async function start(options = {}) {
  const workspace = await testWorkspace({ schemas: scratchFolder(), ...options });
  const supplier = (name) => workspace.suppliers.ensure(name, { kind: 'file' });
  return {
    deliver: async (name, xml) =>
      workspace.ingest.deliver(await supplier(name), [Buffer.from(xml)], { channel: 'file' }),
    async change(name, settings) {
      await saveSupplier({ ...workspace, secrets: { write() {} } }, { ...(await supplier(name)), ...settings });
    },
    async summary(name, index = 0) {
      const batches = await Array.fromAsync(workspace.store.records.rows({ supplierId: (await supplier(name)).id }));
      return batches.flat().at(index).summary;
    },
  };
}

describe('a predefined location', () => {
  it('places the records of a feed that is being read while it comes', async () => {
    const { deliver, summary } = await start();
    const others = Array.from({ length: 3000 }, (_, id) => situation(id)).join('');
    const long = REFERRING.replace(
      '</payloadPublication>',
      `${others}${/<situation .*<\/situation>/s.exec(REFERRING)[0].replace('"s"', '"last"')}</payloadPublication>`,
    );
    const reading = deliver('long', long);
    await deliver('short', REFERRING);
    await Promise.all([reading, deliver('network', predefined(point()))]);
    expect((await summary('long', -1)).anchor).toEqual([5.1, 52.1]);
  });

  it('places the records that came before it and after it, from any supplier, and moves them when it moves', async () => {
    const { deliver, summary } = await start();
    await deliver('early', REFERRING);
    expect((await summary('early')).unplaced).toContain('predefined location link');
    await deliver('network', predefined(gml('52 5 52.2 5')));
    await deliver('late', REFERRING);
    for (const name of ['early', 'late']) {
      expect(await summary(name)).toMatchObject({ anchor: [5, 52.1], where: 'Mill Lane' });
    }

    await deliver('network', predefined(gml('52 6 52.2 6')));
    await deliver('late', REFERRING);
    for (const name of ['early', 'late']) expect((await summary(name)).anchor).toEqual([6, 52.1]);
  });

  it("of the record's own supplier goes before another's with the same id, and may be an ALERT-C code", async () => {
    const { deliver, summary } = await start({ locations: writeTable(scratchFolder()) });
    await deliver('other', predefined(gml('52 6 52.2 6')));
    await deliver('own', REFERRING);
    await deliver('own', predefined(alertC('alertCPoint', { primary: 102 })));
    expect(await summary('own')).toMatchObject({ anchor: [5, 52.1], road: 'A1' });
  });
});

describe("a supplier's setting applies to stored records and later deliveries", () => {
  const abroad = (xml) => xml.replaceAll('<country>nl', '<country>other');
  const cases = [
    [
      { crs: 'EPSG:28992' },
      { location: point(463000, 155000) },
      { anchor: [5.387, 52.155].map((degrees) => expect.closeTo(degrees)) },
    ],
    [{ longitudeFirst: true }, { location: tag('groupOfLocations', gml('5 52 5 52.2')) }, { anchor: [5, 52.1] }],
    [
      { timeZone: 'Europe/Helsinki' },
      { start: '2026-07-01T12:00:00' },
      { validity: { start: Date.UTC(2026, 6, 1, 9) } },
    ],
  ];

  it('for the coordinate system, the order of axes and the time zone', async () => {
    const { deliver, change, summary } = await start();
    for (const [settings, options, expected] of cases) {
      const [name] = Object.keys(settings);
      await deliver(name, abroad(feedOf(options)));
      expect(await summary(name)).not.toMatchObject(expected);
      await change(name, settings);
      expect(await summary(name)).toMatchObject(expected);
      await deliver(name, abroad(feedOf({ ...options, version: '2' })));
      expect(await summary(name)).toMatchObject({ ...expected, version: '2' });
    }
  });
});

it('lists a record with the table of --locations, and with the status at --at in its country’s time', async () => {
  const folder = scratchFolder();
  const night = tag(
    'recurringTimePeriodOfDay',
    tag('startTimeOfPeriod', '21:00:00'),
    tag('endTimeOfPeriod', '05:00:00'),
  );
  const location = tag('groupOfLocations', alertC('alertCLinear', { primary: 103, secondary: 101 }));
  writeFileSync(join(folder, 'feed.xml'), feedOf({ location, periods: tag('validPeriod', night) }));
  const run = (...args) => runCli([...args, '--data', join(folder, 'data'), '--schemas', scratchFolder()]);
  const listed = async (...args) => JSON.parse((await run('list', '--format', 'json', ...args)).stdout)[0];

  await run('import', join(folder, 'feed.xml'), '--supplier', 'test');
  expect(await listed('--at', '2026-03-28T19:30:00Z')).toMatchObject({ status: 'paused', geometry: null });
  expect(await listed('--at', '2026-03-29T19:30:00Z', '--locations', writeTable(join(folder, 'table')))).toMatchObject({
    status: 'active',
    where: expect.stringContaining('A1, Südtor (7) to Ford'),
    geometry: { type: 'LineString', coordinates: [52, 52.1, 52.2].map((latitude) => [5, latitude]) },
  });
});
