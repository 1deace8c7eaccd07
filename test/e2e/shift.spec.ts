import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { point, publication, record, situation } from '../support/feeds.ts';
import { gml, tag } from '../support/reading.ts';
import { expectAccessible } from './support/accessibility.ts';
import { expect } from './support/app.ts';
import { situationsOn } from './support/situations.ts';
import { test } from './support/supplier.ts';

test.setTimeout(240_000);

const accident = (id, latitude, longitude) =>
  situation(id, record(`${id}-1`, { location: point(latitude, longitude) }));
const route = tag('locationContainedInItinerary index="0"', tag('location', gml('52.1 5.1 52.11 5.12 52.09 5.12')));
const details = tag('reroutingManagementType', 'followDiversionSigns') + tag('alternativeRoute', route);
const DIVERSION = situation('D', record('D-1', { type: 'ReroutingManagement', details }));

test('an operator works a shift by keyboard: a detour, an alert on a corridor, the log and the handover', async ({
  app,
  page,
  supplier,
}) => {
  const { rows, search, map, button, exported } = situationsOn(page, app);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await supplier.add(publication([DIVERSION]));
  await app.open();
  await expect(rows).toHaveCount(1);

  await search.fill('Utrecht');
  await press('ArrowDown', 'ArrowDown');
  await expect(page.locator('[data-detours="1"]')).toBeAttached();
  const [{ geometry, properties }] = JSON.parse(await exported('GeoJSON')).features;
  expect([geometry.type, properties.detour.coordinates[0].length]).toEqual(['Point', 3]);
  expect(JSON.parse(await exported('their detours')).features).toMatchObject([{ geometry: properties.detour }]);
  await search.fill('');
  await map.focus();
  await press('Escape', 'f', 'a');

  await button('New alert').press('Enter');
  await page.getByLabel('Where').selectOption('corridor');
  await expectAccessible(page, 'New alert');
  await page.getByLabel('Name').press('Enter');
  await expect(map).toBeFocused();
  await press('Space', 'ArrowRight');
  await expectAccessible(page, 'Drawing');
  await press('Space', 'Enter');
  await expect(page.getByText('“Accidents in my corridor” will alert you')).toBeVisible();

  const far = accident('FAR', 52.38, 4.64);
  await supplier.send(publication([DIVERSION, accident('NEAR', 52.1, 5.1), far]));
  const toast = page.locator('.toast', { hasText: 'Accident · Near Utrecht' });
  const [toastBox, mapBox] = [await toast.boundingBox(), await map.boundingBox()];
  expect(toastBox.x + toastBox.width).toBeLessThanOrEqual(mapBox.x);
  await expect(button('1 alert')).toBeVisible();
  await supplier.send(publication([DIVERSION, far]));

  const log = page.getByRole('listbox', { name: 'Changes' });
  await press('c');
  await expect(log.getByRole('option')).toHaveCount(4);
  await expect(log).toBeFocused();
  await press('ArrowDown');
  await expect(log.getByRole('option', { selected: true })).toContainText(/Cleared.*Near Utrecht/);
  await expect(page.getByRole('region', { name: 'Details' })).toContainText('Ended');
  await expectAccessible(page, 'Changes');
  await button('Export for the handover').press('Enter');
  const saved = await app.save(() => page.getByRole('menuitem', { name: 'CSV' }).first().press('Enter'));
  expect(parse(saved, { bom: true, columns: true }).at(-1)).toMatchObject({ change: 'cleared', id: 'NEAR-1' });
  await log.press('c');
  await expect(rows).toHaveCount(2);

  await button(/^Views/).click();
  await page.getByRole('menuitem', { name: 'Accidents in my corridor' }).click();
  await page.reload();
  await expect(button('Views: Accidents in my corridor')).toBeVisible();
  await press('c');
  await expect(page.getByText('Nothing has changed in this view')).toBeVisible();
});

test('a file whose records have all expired says so, and shows them when asked', async ({ app, page, scratch }) => {
  const { rows, list, button, openFiles } = situationsOn(page, app);
  const path = join(scratch, 'old.xml');
  writeFileSync(path, publication(['A', 'B'].map((id) => situation(id, record(id, { end: '2026-01-05T08:30:00Z' })))));
  await app.open();
  await openFiles(path);
  await expect(list).toContainText('All 2 records have expired');
  await button('Show them').click();
  await expect(rows).toHaveCount(2);
});
