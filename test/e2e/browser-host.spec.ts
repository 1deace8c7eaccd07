import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publication, situation } from '../support/feeds.ts';
import { expect } from './support/base.ts';
import { test } from './support/in-browser.ts';
import { situationsOn } from './support/situations.ts';

test('takes the token out of the address, and stays signed in on a reload', async ({ app, page }) => {
  await app.open('#/settings');
  await page.getByRole('combobox', { name: 'Theme' }).selectOption('dark');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  expect(page.url()).not.toContain('token');
  expect(await page.evaluate(() => document.cookie)).toBe('');
  await page.reload();
  await expect(page.getByRole('combobox', { name: 'Theme' })).toHaveValue('dark');
});

test('uploads a file, lists its record, and exports it as a download and to a typed folder', async ({
  app,
  page,
  scratch,
}) => {
  const { rows, button, openFiles, exported } = situationsOn(page, app);
  const xml = publication([situation('A')]);
  writeFileSync(join(scratch, 'feed.xml'), xml);
  await app.open();
  await openFiles(join(scratch, 'feed.xml'));
  await expect(rows).toHaveCount(1);

  await page.getByRole('link', { name: 'Messages', exact: true }).click();
  await expect(page.locator('.cm-content')).toContainText('A-1');
  expect(String(await exported('As a file'))).toBe(xml);

  const folder = join(scratch, 'exported');
  await button(/^Export$/).click();
  await page.getByRole('menuitem', { name: 'To a folder…' }).last().click();
  await page.getByRole('textbox', { name: 'Folder' }).fill(folder);
  await page.keyboard.press('Enter');
  await expect(page.getByText('Exported 1 message')).toBeVisible();
  expect(readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.xml'))).toHaveLength(1);
});
