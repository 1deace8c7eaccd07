import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { point, publication, record, situation } from '../support/feeds.ts';
import { expectAccessible } from './support/accessibility.ts';
import { expect } from './support/app.ts';
import { situationsOn } from './support/situations.ts';
import { test } from './support/supplier.ts';

const accidents = (ids, options, time) =>
  publication(
    [...ids].map((id) => situation(id, record(`${id}-1`, { location: point(45 + id.charCodeAt(0) / 9), ...options }))),
    { time },
  );

const alertsOf = async (app) => (await (await app.api('/api/alerts')).json()).alerts;
const watchEverything = (app) => app.api('/api/views', { json: { name: 'All', filter: {}, alert: true } });

test('old snapshots play as a recording, by keyboard, while the live picture goes on', async ({
  app,
  page,
  scratch,
  supplier,
}) => {
  test.setTimeout(180_000);
  const { count, rows, search, details, button, openFiles, exported } = situationsOn(page, app);
  const bar = page.getByRole('region', { name: 'Recording shown' });
  const step = page.getByRole('region', { name: 'Timeline of the recording' }).getByRole('status');
  const folder = join(scratch, 'January');
  mkdirSync(folder);
  for (const [name, ids, minute] of [
    ['c', 'ABCD', 1],
    ['b', 'ABCEF', 2],
    ['a', 'ABE', 3],
  ])
    writeFileSync(
      join(folder, `${name}.xml`),
      accidents(ids, { end: '2026-01-05T11:00:00Z' }, `2026-01-05T09:0${minute}:00Z`),
    );
  await watchEverything(app);
  await supplier.add(accidents('L'));
  await app.open();
  await expect(count).toHaveText('1 record');

  await openFiles(folder, 'Open a folder');
  await expect(bar).toContainText('January');
  await expect(page.getByRole('link', { name: 'Recordings' })).toHaveAttribute('aria-current', 'page');
  await expect(count).toHaveText('3 records');
  await expect(step).toHaveText('3 of 3a.xml2 ended');
  await page.keyboard.press('[');
  await expect(count).toHaveText('5 records');
  expect(JSON.parse(await exported('GeoJSON')).features).toHaveLength(5);
  await button('2 new, 1 ended').press('Enter');
  await expectAccessible(page, 'A recording');
  await page.getByRole('dialog').getByRole('listitem').filter({ hasText: 'D-1' }).getByRole('button').press('Enter');
  await expect(details).toContainText('Ended 10:02');
  await page.keyboard.press('Escape');
  await page.getByRole('slider').press('Home');
  await expect(count).toHaveText('4 records');
  await page.keyboard.press('p');
  await expect(step).toContainText('3 of 3');
  await expect(button('Play')).toBeVisible();

  await page.getByRole('switch', { name: 'Each message is a snapshot' }).press('Space');
  await expect(count).toHaveText('6 records');
  await search.fill('nothing like it');
  expect(await alertsOf(app)).toEqual([]);

  await supplier.send(accidents('LM'));
  await page.locator('.toast[data-tone="warning"]').getByRole('button', { name: 'Show', exact: true }).click();
  await expect(bar).toHaveCount(0);
  await expect(count).toHaveText('2 records');
  await page.getByRole('link', { name: 'Suppliers' }).click();
  await expect(page.getByRole('listbox', { name: 'Suppliers' }).getByRole('option')).toHaveText([/Roads/]);

  await app.open('#/recordings');
  await page.getByRole('checkbox', { name: 'Keep January' }).press('Space');
  await button('More for January').press('Enter');
  await page.getByRole('menuitem', { name: 'Rename' }).press('Enter');
  await page.getByLabel('Name', { exact: true }).fill('Storm');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('checkbox', { name: 'Keep Storm' })).toBeChecked();
  await expectAccessible(page, 'The recordings');
  await button('More for Storm').press('Enter');
  await page.getByRole('menuitem', { name: 'Close' }).press('Enter');
  await button('Close the recording').press('Enter');
  await button('Save a period').press('Enter');
  await expectAccessible(page, 'Saving a period');
  await button(/^Save$/).press('Enter');
  await expect(bar).toContainText('Roads');
  await expect(rows).toHaveCount(2);
  await page.keyboard.press('l');
  await expect(bar).toHaveCount(0);
});

test('going back to live restores the map’s scale, and Recordings then leads to the list', async ({
  app,
  page,
  scratch,
  supplier,
}) => {
  const { count, button, openFiles } = situationsOn(page, app);
  const scale = page.locator('.leaflet-control-scale-line');
  const file = join(scratch, 'old.xml');
  writeFileSync(file, accidents('A', {}, '2026-01-05T09:00:00Z'));
  await supplier.add(accidents('AZ'));
  await app.open();
  await expect(count).toHaveText('2 records');
  await expect(page.locator('[data-marks="2"]')).toBeAttached();
  const before = await scale.evaluate((line) => line.outerHTML);

  await openFiles(file);
  await expect(count).toHaveText('1 record');
  await button('Back to live').click();
  await expect(count).toHaveText('2 records');
  await expect.poll(() => scale.evaluate((line) => line.outerHTML)).toBe(before);
  await page.getByRole('link', { name: 'Recordings' }).click();
  await expect(button('Save a period')).toBeVisible();
});

test('the real NTIS pushes play to their end, and raise no alert', async ({ app, page }) => {
  test.skip(!hasCorpus, 'Needs the real feeds.');
  const { rows, button, openFiles } = situationsOn(page, app);
  const step = page.getByRole('region', { name: 'Timeline of the recording' }).getByRole('status');
  await watchEverything(app);
  await app.open();
  await openFiles(corpus('feeds/sequences/gb-ntis-push'), 'Open a folder');
  await expect(step).toContainText('30 of 30');
  await expect(page.getByRole('switch')).not.toBeChecked();
  await page.getByRole('slider').press('Home');
  await expect(step).toContainText('1 of 30');
  await page.getByLabel('Speed').selectOption('60 × faster');
  await button('Play').click();
  await expect(step).toContainText('30 of 30');
  await expect(rows.first()).toBeVisible();
  expect(await alertsOf(app)).toEqual([]);
});
