import { setTimeout } from 'node:timers/promises';
import { point, publication, record, situation } from '../support/feeds.ts';
import { expect, test } from './support/app.ts';

async function openFile(page, name, text) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Open files' }).click();
  await (await chooser).setFiles({ name, mimeType: 'text/xml', buffer: Buffer.from(text) });
}

test('the map fits every record of an old file, also when they arrive before their supplier', async ({ app, page }) => {
  await app.open();
  await expect(page.getByText('No supplier yet')).toBeVisible();
  await page.route('**/api/suppliers', (route) => setTimeout(1000).then(() => route.continue()));
  const overSince = record('B-1', { end: '2026-01-06T00:00:00Z', location: point(43, 1) });
  await openFile(page, 'old.xml', publication([situation('A'), situation('B', overSince)]));
  await expect(page.getByText('2 on the map')).toBeVisible();
  await expect(page.locator('.leaflet-control-scale')).toHaveText(/^[123]00 km$/);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});

test('a notification does not cover the buttons of a dialog', async ({ app, page }) => {
  await app.open('#/suppliers');
  await page.route('**/api/files/upload*', (route) => route.abort());
  await openFile(page, 'lost.xml', '');
  await expect(page.locator('.toast[data-tone="error"]')).toBeVisible();
  await page.getByRole('button', { name: 'Add supplier' }).click();
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  await expect(page.getByLabel('Address')).toHaveAttribute('aria-invalid', 'true');
});
