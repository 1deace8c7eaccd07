import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { publication, record, situation } from '../support/feeds.ts';
import { expect, test } from './support/app.ts';

const feed = (id, method) => publication([situation(id)], { method, time: new Date().toISOString() });

test('a push supplier is set up, receives, goes silent, shows as out of sync, and recovers', async ({ app, page }) => {
  await app.open('#/suppliers');
  await page.getByRole('button', { name: 'Add supplier' }).click();
  await page.getByRole('radio', { name: 'Push' }).click();
  await page.getByLabel('Name', { exact: true }).fill('Motorways');
  await page.getByLabel('Keep-alive period').fill('3');
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  const address = await page.getByRole('region', { name: 'Address to hand over' }).getByText(/^http/).innerText();
  const push = (body) => fetch(address, { method: 'POST', body });
  const status = page.getByRole('status', { name: 'State of the suppliers' });

  await push(feed('A'));
  await expect(page.getByRole('listbox', { name: 'Exchange log' })).toContainText('Update: +1');
  await expect(status).toContainText('Motorways is out of sync', { timeout: 20_000 });
  await expect(page.getByRole('region', { name: 'Motorways' })).toContainText('silent for more than 3 s');

  await page.getByRole('link', { name: '1 record' }).click();
  const stale = page.getByRole('option').getByText(/stale/i);
  await expect(stale).toBeVisible();
  // The supplier goes on sending, or a slow machine would find it silent again.
  await expect(async () => {
    await push(feed('A', 'snapshot'));
    await expect(status).toContainText('1 supplier working', { timeout: 1000 });
    await expect(stale).toBeHidden({ timeout: 1000 });
  }).toPass();
});

test('a folder that cannot be saved to shows on the page of its supplier', async ({ app, page }) => {
  const json = { name: 'Motorways', source: { kind: 'push' }, saveTo: join(app.dataDir, 'settings.json') };
  await app.api('/api/suppliers', { json });
  await app.open('#/suppliers');
  const address = await page.getByRole('region', { name: 'Address to hand over' }).getByText(/^http/).innerText();
  await fetch(address, { method: 'POST', body: feed('A') });
  await expect(page.getByRole('region', { name: 'Motorways' })).toContainText('Messages are not being saved');
});

test('a pulled supplier is tested, fails, says why, is mended, paused and removed', async ({ app, page }) => {
  await using server = createServer(({ headers }, response) =>
    headers.authorization === 'Bearer right' ? response.end(feed('A')) : response.writeHead(401).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const button = (name) => page.getByRole('button', { name, exact: true });
  const form = page.getByRole('dialog');

  await app.open('#/suppliers');
  await button('Add supplier').click();
  await form.getByRole('button', { name: /^Trafikverket.*needs a key/ }).click();
  await expect(form.getByLabel('Parameter name')).toHaveValue('authenticationkey');
  await button('A blank form').click();
  await button('Add').click();
  await expect(form.getByLabel('Address')).toHaveAttribute('aria-invalid', 'true');
  await form.getByLabel('Name', { exact: true }).fill('<b>Roads</b>');
  await form.getByLabel('Address').fill(`http://127.0.0.1:${server.address().port}/content.xml`);
  await form.getByLabel('Authentication').selectOption('bearer');
  await form.getByLabel('Token', { exact: true }).fill('wrong');
  await button('Add').click();
  const failing = page.getByRole('link', { name: '<b>Roads</b> is failing' });
  // The desktop app asks first on a computer without a key store.
  const asPlainText = form.getByRole('checkbox', { name: 'Store as plain text' });
  await expect(failing.or(asPlainText)).toBeVisible();
  if (await asPlainText.isVisible()) {
    await asPlainText.check();
    await button('Add').click();
  }
  await expect(failing).toBeVisible();
  await expect(page.getByRole('region', { name: 'The selected attempt' })).toContainText('401 Unauthorized');

  await button('Copy as curl').click();
  await expect.poll(app.clipboard).toMatch(/^curl .*Bearer \{\{token\}\}/s);

  await button('Edit').click();
  await form.getByLabel('Token', { exact: true }).fill('right');
  await form.getByRole('button', { name: 'Test this supplier' }).click();
  await expect(form.getByRole('region', { name: 'Result of the test' })).toContainText(
    /1 record.*last-modified-missing/,
    {
      timeout: 20_000,
    },
  );
  await button('Save').click();
  await expect(page.getByRole('link', { name: '1 record' })).toBeVisible();

  await button('Pause').click();
  await expect(button('Resume')).toBeVisible();
  await button('Remove').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
  await expect(page.getByText('No suppliers yet')).toBeVisible();
});

test('saving the form keeps the settings that it does not show', async ({ app, page }) => {
  const source = { kind: 'http', url: 'http://127.0.0.1:9/', fullPullSeconds: 600, requestsPerMinute: 10 };
  const json = { name: 'Motorways', source, paused: true, rules: { 'last-modified-missing': 'off' } };
  await app.api('/api/suppliers', { json });
  await app.open('#/suppliers');
  await page.getByRole('button', { name: 'Edit', exact: true }).click();
  await page.getByRole('tab', { name: 'Advanced' }).click();
  await page.getByLabel('Status 422').check();
  const saved = page.waitForResponse((response) => response.request().method() === 'PUT');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  const { supplier } = await (await saved).json();
  expect(supplier).toMatchObject({ ...json, source: { ...source, nothingNewOn422: true } });
});

test('a supplier is set to go by the times and to end records in words', async ({ app, page }) => {
  await app.api('/api/suppliers', { json: { name: 'Motorways', source: { kind: 'push' } } });
  await app.open('#/suppliers');
  const address = await page.getByRole('region', { name: 'Address to hand over' }).getByText(/^http/).innerText();
  const push = (...records) =>
    fetch(address, { method: 'POST', body: publication(records.map((one, index) => situation(`S${index}`, one))) });
  const over = record('over', { status: 'active', end: '2026-01-05T08:30:00Z' });
  const options = page.getByRole('listbox').getByRole('option');

  await push(over, record('revoked'), record('stays', { comment: 'Still there' }));
  await page.getByRole('link', { name: '3 records' }).click();
  await options.filter({ hasText: 'Over?' }).click();
  await page.getByRole('link', { name: 'this supplier' }).click();
  await page.getByRole('button', { name: 'Edit', exact: true }).click();
  await page.getByRole('tab', { name: 'Reading' }).click();
  await page.getByLabel('Let the times decide').check();
  await page.getByLabel('A record has ended when').fill('Aufgehoben:\nRevocato:\n');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();

  await push(over, record('revoked', { version: 2, comment: 'Revocato: incidente' }));
  await page.getByRole('link', { name: 'Map', exact: true }).click();
  await expect(options).toHaveText([/Still there/]);
});

test('a further address is added in the form, and its failure shows beside the healthy one', async ({ app, page }) => {
  const server = createServer(({ url }, response) => response.writeHead(url === '/main' ? 200 : 404).end(feed('A')));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  await app.open('#/suppliers?add=1');
  await page.getByLabel('Name', { exact: true }).fill('Motorways');
  await page.getByLabel('Address', { exact: true }).fill(`${origin}/main`);
  await page.getByRole('tab', { name: 'More addresses' }).click();
  await page.getByRole('button', { name: 'Add an address' }).click();
  await page.getByLabel('Called').fill('table');
  await page.getByLabel('Further address').fill(`${origin}/table`);
  await page.getByRole('button', { name: 'Test this supplier' }).click();
  await expect(page.getByRole('region', { name: 'Result of the test' })).toContainText(/Connected.*table.*404/s);
  await page.getByRole('button', { name: 'Add', exact: true }).click();

  await expect(page.getByRole('table', { name: 'Addresses' }).getByRole('row')).toContainText(['Working', 'Failing']);
  await expect(page.getByRole('status', { name: 'State of the suppliers' })).toContainText('Motorways is failing');
  server.close();
});
