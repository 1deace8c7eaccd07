import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { point, publication, record, situation } from '../support/feeds.ts';
import { expect } from './support/app.ts';
import { situationsOn } from './support/situations.ts';
import { test } from './support/supplier.ts';

test.use({ viewer: { schemas: join(import.meta.dirname, '../fixtures/schema/small.xsd') } });

const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';
const HOUR = 3_600_000;
const inHours = (hours) => new Date(Date.now() + hours * HOUR).toISOString();
const feedOf = (...records) => publication(records.map((xml, index) => situation(`S${index}`, xml)));

/** Where the map puts a single record: in the middle of what the notices and the legend leave. */
async function middleOf(map) {
  const { x, y, width, height } = await map.boundingBox();
  return [x + width / 2 - 8, y + height / 2 - 4];
}

test('selects on the map and in the list alike, and a supplier’s markup stays text', async ({
  app,
  page,
  supplier,
}) => {
  const { rows, details, map, button } = situationsOn(page);
  const escaped = MARKUP.replaceAll('<', '&lt;');
  const named = point().replace(
    '<pointByCoordinates>',
    `<supplementaryPositionalDescription><locationDescription><values><value>${escaped}</value></values></locationDescription></supplementaryPositionalDescription>$&`,
  );
  const id = await supplier.add(
    feedOf(record(escaped, { comment: escaped, location: named }), record('lost', { location: '' })),
    MARKUP,
  );
  await app.open();
  await expect(page.getByText('1 record in and around the part of the map shown')).toBeAttached();

  await page.mouse.move(...(await middleOf(map)));
  await expect(page.locator('.map-tip')).toContainText(MARKUP);
  await expect(page.locator('b, img[src="x"]')).toHaveCount(0);
  await page.mouse.click(...(await middleOf(map)));
  await expect(rows.filter({ hasText: MARKUP })).toHaveAttribute('aria-selected', 'true');
  for (const tab of ['Fields', 'Summary']) {
    await details.getByRole('tab', { name: tab }).click();
    await expect(details.getByRole('tabpanel')).toContainText(MARKUP);
    await expect(page.locator('b, img[src="x"]')).toHaveCount(0);
  }

  await button('1 without a position').click();
  await expect(rows).toHaveText([/No position/]);
  await rows.click();
  await expect(details).toContainText('Not on the map.');

  await app.api(`/api/suppliers/${id}`, { method: 'PATCH', json: { paused: true } });
  await expect(rows).toContainText('Stale?');
  await expect(page.getByText(`Possibly stale: the records of ${MARKUP}`)).toBeVisible();
});

test('follows the clock with no new delivery, and looks ahead, all from the keyboard', async ({
  app,
  page,
  supplier,
}) => {
  const { count, rows, details, search } = situationsOn(page);
  await supplier.add(
    feedOf(
      record('soon', { start: inHours(1), end: inHours(3), comment: 'Chaussée fermée' }),
      record('later', { start: inHours(48) }),
    ),
  );
  await page.clock.install();
  await app.open();
  await expect(count).toHaveText('2 records');
  await page.keyboard.press('/');
  await page.keyboard.type('chaussee');
  await expect(rows).toHaveText([/Planned/]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowDown');
  await expect(details.getByText('Planned', { exact: true })).toBeVisible();

  await page.clock.fastForward(2 * HOUR);
  await expect(details.getByText('Active', { exact: true })).toBeVisible();
  await page.clock.fastForward(2 * HOUR);
  await expect(details.getByText('Expired', { exact: true })).toBeVisible();
  await expect(count).toHaveText('0 records');

  await page.keyboard.press('Escape');
  await expect(details).toBeHidden();
  await search.clear();
  await page.getByRole('button', { name: 'Go to a moment' }).press('Enter');
  await page.getByLabel('Date and time').fill(inHours(72).slice(0, 16));
  await page.keyboard.press('Enter');
  await expect(page.getByText('Not live. What is planned for')).toBeVisible();
  await expect(rows).toHaveText([/since/]);
  await page.keyboard.press('l');
  await expect(rows).toHaveText([/Planned/]);
});

test('plays the past forward until it is live again', async ({ app, page, supplier }) => {
  const { rows, details, button } = situationsOn(page);
  await supplier.add(feedOf(record('first', { severity: 'low' })));
  await supplier.send(feedOf(record('first', { severity: 'high', version: 2 }), record('second')));
  await page.clock.setFixedTime(Date.now() + 90_000);
  await app.open();
  await rows.first().click();
  await details.getByRole('tab', { name: 'History' }).click();
  await expect(details).toContainText('severity low → high');
  await button('Go to this moment').last().click();
  await expect(rows).toHaveText([/Low/]);

  await button('Play').click();
  await expect(rows).toHaveCount(2);
  await expect(page.getByRole('button', { name: 'Live', exact: true })).toBeVisible();
  await expect(button('Play')).toBeVisible();
});

test('takes files chosen together, and a folder with its subfolders, each as one supplier’s deliveries in order', async ({
  app,
  page,
  scratch,
}) => {
  const { rows, openFiles } = situationsOn(page, app);
  const paths = ['day-1/2.xml', 'day-1/3.xml', 'day-2/1.xml'].map((name) => {
    const path = join(scratch, 'archive', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, publication([situation(name, record(name, { comment: name }))], { method: 'snapshot' }));
    return path;
  });
  await app.open();
  await openFiles([paths[1], paths[0]]);
  await expect(rows).toHaveText([/day-1\/3/]);
  await openFiles(join(scratch, 'archive'), 'Open a folder');
  await expect(rows).toHaveText([/day-2\/1/]);
});

test('shows the user’s own tiles, and the built-in map when they cannot be had', async ({ app, page }) => {
  const image = readFileSync(join(import.meta.dirname, '../../resources/icons/tray.png'));
  const unanswered = [];
  const server = createServer(({ url }, response) => {
    if (url.startsWith('/silent/')) unanswered.push(url);
    else response.writeHead(url.startsWith('/roads/') ? 200 : 404, { 'content-type': 'image/png' }).end(image);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const useLayer = (name) => {
    const url = `http://127.0.0.1:${server.address().port}/${name}/{z}/{x}/{y}.png`;
    return app.api('/api/settings', { method: 'PATCH', json: { baseMap: { kind: 'xyz', url, attribution: MARKUP } } });
  };
  await useLayer('roads');
  await app.open();
  await expect(page.locator('.leaflet-tile-loaded').first()).toBeVisible();
  await expect(page.getByText(MARKUP)).toBeVisible();

  await useLayer('missing');
  await expect(page.getByText('Map tiles are out of reach · Built-in map')).toBeVisible();

  // Tiles that never come must leave the browser connections for everything else.
  let asked = 0;
  page.on('request', (request) => request.url().includes('/api/tiles/') && asked++);
  await useLayer('silent');
  await expect.poll(() => unanswered.length).toBe(3);
  expect(asked).toBeLessThanOrEqual(3);
  server.close();
  server.closeAllConnections();
});
