import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { point, publication, record, situation } from '../support/feeds.ts';
import { expect, test } from './support/app.ts';
import { chargingStatus, chargingTable, measuredSpeeds, siteTable } from './support/layer-feeds.ts';
import { situationsOn } from './support/situations.ts';

const TIME = '2026-01-05T09:00:00Z';
const SITES = [
  { id: 'A', name: 'Bridge', at: [52.1, 5.1], speeds: [100, 80] },
  { id: 'B', name: 'Tunnel &lt;b&gt;', at: [52.3, 5.4], speeds: [0] },
  { id: 'C', name: 'Viaduct', at: [51.9, 4.8], speeds: [null] },
];

function written(scratch, name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

test('speeds ask for their table, and are then listed, sorted, filtered, charted and exported', async ({
  app,
  page,
  scratch,
}) => {
  const { rows, count, details, button, filter, openFiles, exported } = situationsOn(page, app);
  await app.open();
  await expect(page.getByText('No supplier yet')).toBeVisible();
  await expect(page.getByRole('navigation', { name: 'Layers' })).toHaveCount(0);

  await openFiles(written(scratch, 'speeds.xml', measuredSpeeds(SITES, TIME)));
  await expect(page.getByRole('note').filter({ hasText: 'A table is missing' })).toContainText('"LOOPS"');
  await app.choose(written(scratch, 'table.xml', siteTable(SITES, TIME)), () => button('Open the table').click());
  await expect(page.getByText('3 on the map')).toBeVisible();
  await expect(page.getByText('A table is missing')).toHaveCount(0);
  await expect(rows).toHaveText([/^Tunnel <b>Speed: 0/, /^BridgeSpeed: 90/, /^ViaductSpeed: –/]);

  await button('Sort by Speed').click();
  await button('Sort by Speed').click();
  await expect(rows).toHaveText([/Bridge/, /Tunnel/, /Viaduct/]);

  await page.getByRole('searchbox').fill('bridge');
  await expect(count).toHaveText('1 site');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowDown');
  await expect(details.getByRole('row')).toHaveText([/Lane and vehicles/, /1.*100$/, /2.*80$/]);
  await expect(details.getByRole('img', { name: 'Speed over time: 2 values, from 80 km/h to 100 km/h' })).toBeVisible();
  const { features } = JSON.parse(await exported('GeoJSON'));
  expect(features.map(({ geometry }) => geometry.coordinates)).toEqual([[5.1, 52.1]]);

  await button('Reset the filters').click();
  await filter('Speed', (options) => options.getByRole('checkbox', { name: 'No data' }).check());
  await expect(rows).toHaveText([/Viaduct/]);

  await details.getByRole('link', { name: /status’s message/ }).click();
  await expect(page.locator('.cm-content')).toContainText('measurementSiteReference');
});

test('an accident on a charging site wins the click, and stays on the map under that layer', async ({
  app,
  page,
  scratch,
}) => {
  const { rows, details, map, openFiles } = situationsOn(page, app);
  const sites = [{ id: 'P', name: 'Harbour', at: [52.1, 5.1], statuses: ['available', 'charging', 'outOfOrder'] }];
  await app.open();
  const files = [
    written(scratch, 'a-status.xml', chargingStatus(sites, TIME)),
    written(scratch, 'b-table.xml', chargingTable(sites, TIME)),
  ];
  await openFiles(files);
  await expect(rows).toHaveText([/Harbour.*1 of 3/]);
  const clickSite = async () => {
    await page.keyboard.press('f');
    const { width, height } = await map.boundingBox();
    // A fitted place lies in the middle of what the map's margins leave.
    await map.click({ position: { x: width / 2 - 8, y: height / 2 - 4 } });
  };
  await clickSite();
  await expect(details.getByRole('listitem')).toHaveText([/Available22 kW/, /Charging/, /Out of order/]);

  const accident = publication([situation('A', record('A-1', { location: point(52.1, 5.1) }))]);
  await openFiles([...files, written(scratch, 'accident.xml', accident)]);
  await expect(rows).toHaveText([/Accident/]);
  await page.keyboard.press('n');
  await expect(rows).toHaveText([/Harbour/]);
  await clickSite();
  await expect(details.getByRole('heading', { level: 2 })).toHaveText('Accident');
  await expect(rows).toHaveText([/Harbour/]);
});

test.describe('the demo', () => {
  test.use({ viewer: { demo: true } });

  test('shows what a sign says, and a camera’s picture only when asked', async ({ app, page }) => {
    const { rows, details, button } = situationsOn(page, app);
    await app.open('#/situations?layer=signs');
    await rows.first().click();
    const lines = (await details.getByRole('figure').getByRole('paragraph').first().innerText()).split('\n');
    await expect(rows.first()).toContainText(lines.join(' / '));

    await page.getByRole('link', { name: /^Cameras/ }).click();
    await rows.first().click();
    const picture = details.getByRole('img', { name: /^What the camera/ });
    await expect(button('Fetch the picture')).toBeVisible();
    await expect(picture).toHaveCount(0);
    await button('Fetch the picture').click();
    await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  });
});
