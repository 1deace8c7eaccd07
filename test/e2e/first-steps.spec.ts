import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { point, publication, record, situation } from '../support/feeds.ts';
import { expect } from './support/base.ts';
// Both tests hold up or fail a request, which Playwright cannot do on the window's own scheme.
import { test } from './support/in-browser.ts';
import { situationsOn } from './support/situations.ts';

function openFile({ app, page, scratch }, name, text) {
  writeFileSync(join(scratch, name), text);
  return situationsOn(page, app).openFiles(join(scratch, name));
}

test('the map fits every record of an old file, also when they arrive before their supplier', async ({
  app,
  page,
  scratch,
}) => {
  await app.open();
  await expect(page.getByText('No supplier yet')).toBeVisible();
  await page.route('**/api/suppliers', (route) => setTimeout(1000).then(() => route.continue()));
  const overSince = record('B-1', { end: '2026-01-06T00:00:00Z', location: point(43, 1) });
  await openFile({ app, page, scratch }, 'old.xml', publication([situation('A'), situation('B', overSince)]));
  await expect(page.getByText('2 on the map')).toBeVisible();
  await expect(page.locator('.leaflet-control-scale')).toHaveText(/^[123]00 km$/);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});

test('a notification does not cover the buttons of a dialog', async ({ app, page, scratch }) => {
  await app.open('#/suppliers');
  await page.route('**/api/recordings/upload*', (route) => route.abort());
  await openFile({ app, page, scratch }, 'lost.xml', '');
  await expect(page.locator('.toast[data-tone="error"]')).toBeVisible();
  await page.getByRole('button', { name: 'Add supplier' }).click();
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  await expect(page.getByLabel('Address')).toHaveAttribute('aria-invalid', 'true');
});
