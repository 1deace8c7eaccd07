import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { flow, measured, nest, PUBLISHED, publicationOf, siteValues, speed } from '../../support/item-feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LATER = '2026-01-05T09:01:00Z';
const utc = (time) => new Date(time).toJSON();
const FILES = {
  'first.xml': measured(siteValues('A', [speed(46.5), flow(0)]), siteValues('B', [speed(80)])),
  'second.xml': measured(siteValues('A', [speed(-1), flow(120)], LATER)).replace(PUBLISHED, LATER),
  'table.xml': publicationOf(
    'MeasurementSiteTablePublication',
    nest(
      'measurementSiteTable id="T" version="1"/measurementSiteRecord id="A" version="1"',
      nest('measurementSiteName/values/value', 'Ring'),
      nest('measurementSpecificCharacteristics index="1"/measurementSpecificCharacteristics/specificLane', 'lane1'),
      nest('measurementSiteLocation/locationForDisplay', nest('latitude', 52.1), nest('longitude', 5.1)),
    ),
  ),
};

function folder() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'none'));
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
  return (line) => runCli([...line.split(' '), '--data', 'data', '--schemas', 'none'], { cwd });
}

it('imports a table and its values, lists them at any moment, and prints a series', async () => {
  const run = folder();
  const imported = await run('import first.xml table.xml --supplier s');
  expect(imported.stdout).toMatch(/values of 2 sites, stored;.*\n.*table of 1 site, \+1 ~0 −0;/);
  const between = new Date().toJSON();
  await run('import second.xml --supplier s --updates snapshot');
  const lines = [
    'list --layer measurements --format json',
    `list --layer measurements --as-of ${between}`,
    'list --layer measurements --all',
    'series --supplier s --id A',
    `series --supplier s --id A --from ${LATER} --format csv`,
    'series --supplier s --id C',
  ];
  const [now, before, all, series, csv, unknown] = await Promise.all(lines.map(run));

  const time = utc(LATER);
  const values = [
    { quantity: 'speed', value: null, unit: 'km/h', time, index: 1, lane: expect.stringMatching(/1/), vehicles: null },
    { quantity: 'flow', value: 120, unit: 'veh/h', time, index: 2, lane: null, vehicles: null },
  ];
  const place = { geometry: { type: 'Point', coordinates: [5.1, 52.1] }, longitude: 5.1, latitude: 52.1 };
  expect(JSON.parse(now.stdout)).toMatchObject([
    { supplier: 's', layer: 'measurements', id: 'A', name: 'Ring', updated: time, ...place, values },
  ]);
  expect(before.stdout).toMatch(/ A +Ring · speed: 46.5 km\/h · flow: 0 veh\/h\n.* B +speed: 80 km\/h\n$/);
  expect(all.stdout).toMatch(/ A +Ring · speed: no data.*\n.* B +\[ended\]/);
  expect(JSON.parse(series.stdout)).toMatchObject([{ value: 46.5, time: utc(PUBLISHED) }, { value: 0 }, ...values]);
  expect(csv.stdout.split('\r\n').slice(2)).toEqual([`flow,120,veh/h,${time},2,,,,`, '']);
  expect([unknown.status, JSON.parse(unknown.stdout), unknown.stderr]).toEqual([
    0,
    [],
    expect.stringMatching(/No values/),
  ]);
});

it.each([
  ['list --layer sings', /situations, measurements, signs/],
  ['series --supplier s --id A', /no supplier "s"/],
  ['series --supplier s --id A --from 2026-01-06 --to 2026-01-05', /--from must not lie after --to/],
])('refuses %s', async (line, cause) => {
  expect(await folder()(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});
