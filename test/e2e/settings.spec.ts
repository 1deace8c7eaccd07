import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './support/app.ts';

const settingsOf = async (app) => (await app.api('/api/settings')).json();

test('saves typed settings only when they are right, and asks before keeping less', async ({ app, page }) => {
  const save = page.getByRole('button', { name: 'Save', exact: true });
  await app.open('#/settings?section=map');
  await page.getByLabel('Source').selectOption('xyz');
  await page.getByLabel('Address').fill('http://127.0.0.1/tiles.png');
  await save.click();
  await expect(page.getByText('The address needs the placeholders')).toBeVisible();
  expect((await settingsOf(app)).baseMap.kind).toBe('none');

  await page.getByRole('link', { name: 'Limits' }).click();
  await page.getByLabel('One message (MiB)').fill('1.5');
  await page.getByLabel('One situation (MiB)').fill('300');
  await save.click();
  await expect(page.getByText('Give at most 256.')).toBeVisible();
  await page.getByLabel('One situation (MiB)').fill('1');
  await save.click();
  await expect.poll(async () => (await settingsOf(app)).limits.messageBytes).toBe(1.5 * 2 ** 20);

  await page.getByRole('link', { name: 'Storage' }).click();
  await expect(page.getByRole('row', { name: /Archived messages/ })).toContainText('% of 5120 MiB');
  await page.getByLabel('Messages and history (days)').fill('2');
  await save.click();
  await page.getByRole('button', { name: 'Cancel' }).click();
  expect((await settingsOf(app)).retention.days).toBe(30);
  await save.click();
  await page.getByRole('button', { name: 'Keep less' }).click();
  await expect.poll(async () => (await settingsOf(app)).retention.days).toBe(2);
});

test('credits the code of both bundles and the map data, with no serious axe violation', async ({ app, page }) => {
  await app.open('#/settings?section=about');
  for (const name of ['leaflet', 'libxml2-wasm', 'city-timezones', 'world-atlas', 'Inter (typeface)']) {
    await expect(page.locator('summary', { hasText: name })).toBeVisible();
  }
  await expect(page.getByRole('link', { name: 'OpenStreetMap contributors' })).toBeVisible();

  const sections = {
    About: 'Data folder',
    Storage: 'Log files',
    'Keyboard shortcuts': 'Everywhere',
    Log: app.isDesktop ? 'started on Electron' : 'as the browser host',
  };
  for (const [index, [name, text]] of Object.entries(sections).entries()) {
    await page.emulateMedia({ colorScheme: index % 2 ? 'dark' : 'light' });
    await page.getByRole('link', { name, exact: true }).click();
    await expect(page.getByText(text)).toBeVisible();
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  }
});
