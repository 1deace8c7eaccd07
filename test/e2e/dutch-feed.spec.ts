import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { situationV3 } from '../support/feeds-v3.ts';
import { expect } from './support/app.ts';
import { situationsOn } from './support/situations.ts';
import { test } from './support/supplier.ts';

test.skip(!hasCorpus, 'It needs the real feeds.');

const dutchFeed = () => readFileSync(corpus('feeds/situations/nl-ndw-actueel-beeld-v3.xml'), 'utf8');
const FIRST_SITUATION = /<sit:situation id="([^"]+)".*?<\/sit:situation>/s;

test('the Dutch feed, added through the form, is shown whole, ended on screen and exported as served', async ({
  app,
  page,
  supplier,
}) => {
  const { list, count, rows, search, button, filter, exported } = situationsOn(page, app);
  const served = dutchFeed();
  supplier.body = served;
  await app.open();
  await button('Add a supplier').click();
  const form = page.getByRole('dialog');
  await form.getByLabel('Address', { exact: true }).fill(supplier.url);
  await form.getByLabel('Name', { exact: true }).fill('NDW');
  await form.locator('[type="submit"]').click();
  await expect(form).toBeHidden();

  await page.getByRole('link', { name: 'Map', exact: true }).click();
  await filter('Status', (choices) => choices.getByRole('button', { name: 'Select all' }).click());
  await expect(count).toHaveText('853 records', { timeout: 60_000 });
  expect(Number.parseInt(await list.getByText(/\d on the map/).innerText(), 10)).toBeGreaterThanOrEqual(842);

  await page.getByRole('link', { name: 'Messages', exact: true }).click();
  await page.getByRole('listbox').getByRole('option').last().click();
  expect((await exported('As a file')).equals(Buffer.from(served))).toBe(true);

  await page.getByRole('link', { name: 'Map', exact: true }).click();
  await search.fill(FIRST_SITUATION.exec(served)[1]);
  await expect(rows).toHaveCount(1);
  await expect(rows).not.toContainText('Ended');
  await supplier.send(served.replace(FIRST_SITUATION, ''));
  await expect(rows).toContainText('Ended');
});

test('an operator saves a view of the Dutch feed, gets one alert, looks back and exports', async ({
  app,
  page,
  supplier,
}) => {
  const { count, details, button, filter, exported } = situationsOn(page, app);
  const served = dutchFeed();
  await supplier.add(served);
  const between = Date.now() + 2000;
  await app.open();
  // Two of the accidents are named only as the cause of a closure.
  await filter('Kind', (choices) => choices.getByRole('checkbox', { name: 'Accident 4' }).check());
  await expect(count).toHaveText('4 records');
  await button('Views: Unsaved view').click();
  await page.getByRole('menuitem', { name: 'Save this view' }).click();
  await page.getByLabel('Name').fill('Accidents');
  await page.getByRole('checkbox', { name: 'Alert me' }).check();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(button('Views: Accidents')).toBeVisible();

  // A pixel of the timeline is nearly a second, and the drag has to land between the two snapshots.
  await page.waitForTimeout(Math.max(0, between + 2000 - Date.now()));
  await supplier.send(served.replace('<sit:situation ', `${situationV3('NEW')}$&`));
  await expect(count).toHaveText('5 records');
  await button('1 alert').click();
  const alerts = page.getByRole('list', { name: 'Alerts' }).getByRole('listitem');
  await expect(alerts).toHaveCount(1);
  await alerts.getByRole('button', { name: /New in “Accidents”/ }).click();
  await expect(details).toContainText('NEW-1');
  await button('Close the details').click();
  const ids = (records) => records.map(({ id }) => id);
  expect(ids(parse(await exported('CSV'), { bom: true, columns: true }))).toContain('NEW-1');

  // The timeline slides on as time passes, so the page's clock is stopped while the test takes aim.
  const now = Math.ceil(Date.now() / 5000) * 5000 + 30_000;
  const from = now - 300_000;
  await page.clock.setFixedTime(now);
  await page.getByLabel('Reach of the timeline').selectOption('± 5 min');
  const track = page.getByRole('slider', { name: 'Moment shown' });
  await expect(track).toHaveAttribute('min', String(from));
  const { x, y, width, height } = await track.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + (width * (between - from)) / 600_000, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await expect(page.getByText('Not live. What was known on')).toBeVisible();
  await expect(count).toHaveText('4 records');
  const table = parse(await exported('CSV'), { bom: true, columns: true });
  const { features } = JSON.parse(await exported('GeoJSON'));
  expect(table.map(({ kind }) => kind).sort()).toEqual(['accident', 'accident', 'closure', 'closure']);
  expect(ids(table)).not.toContain('NEW-1');
  expect(ids(features.map(({ properties }) => properties))).toEqual(ids(table));

  await button('Back to live').click();
  await expect(count).toHaveText('5 records');
  expect((await (await app.api('/api/alerts')).json()).alerts).toHaveLength(1);
});
