import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { publication, situation } from '../support/feeds.ts';
import { expectAccessible } from './support/accessibility.ts';
import { expect } from './support/app.ts';
import { test as base } from './support/supplier.ts';

/** A client that takes every push, and answers with nothing. */
const test = base.extend({
  client: async ({ app: _ }, use) => {
    const bodies = [];
    const server = createServer(async (request, response) => {
      bodies.push(await text(request));
      response.end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use({ bodies, url: `http://127.0.0.1:${server.address().port}/datex` });
    server.close();
    server.closeAllConnections();
  },
});

const fresh = (ids) =>
  publication(
    [...ids].map((id) => situation(id)),
    { time: new Date().toISOString() },
  );

test("a supplier's records are published, pushed to a partner and tested with a fault, by keyboard", async ({
  app,
  page,
  supplier,
  client,
}) => {
  test.setTimeout(180_000);
  const { keyboard } = page;
  const dialog = page.getByRole('dialog');
  const press = (name) => page.getByRole('button', { name, exact: true }).press('Enter');
  await supplier.add(fresh('AB'));
  await app.open('#/publishing');
  await press('New publication');
  await expect(dialog.getByLabel('Source')).toBeFocused();
  await dialog.getByLabel('Listen on').selectOption('0.0.0.0');
  await expect(dialog.getByRole('note')).toContainText('Anybody who has the address can read it');
  await expectAccessible(page, 'The form for a publication');
  await dialog.getByLabel('Listen on').selectOption('127.0.0.1');
  await dialog.getByLabel('Name').press('Enter');

  const url = await page.getByRole('region', { name: 'Address to pull from' }).locator('code').first().innerText();
  expect(await (await fetch(url)).text()).toMatch(/A-1.*B-1/s);
  const judgement = page.getByRole('region', { name: 'What we think of this client' });
  await expect(judgement).toContainText('No fault found in 1 request');

  await press('Add partner');
  await dialog.getByLabel('Address').press('Enter');
  await expect(dialog).toContainText('Must not be empty');
  await keyboard.type(client.url);
  await keyboard.press('Tab');
  await keyboard.type('Updates by r');
  await expectAccessible(page, 'The form for a partner');
  await dialog.getByLabel('Address').press('Enter');
  await expect(judgement).toContainText('The answer has no acknowledgement');
  await supplier.send(fresh('A'));
  const log = page.getByRole('listbox', { name: 'Exchange log' });
  await expect(log).toContainText('Update of 1 situation');
  expect(client.bodies[1]).toMatch(/B-1.*<end>true/s);

  await press('Inject a fault');
  await page.getByRole('menuitem', { name: 'Server error' }).press('Enter');
  await expect(judgement).toContainText('took a message with the fault server-error');
  await expect(log.getByRole('option').first()).toContainText('Snapshot of 1 situation');
  await expectAccessible(page, 'A publication');
  await page.getByRole('listbox', { name: 'Partners' }).press('ArrowDown');
  await expect(log).toContainText('Sent message 1');

  await press('Stop');
  await expect(page.getByRole('listbox', { name: 'Publications' })).toContainText('Stopped');
  await expect(fetch(url)).rejects.toThrow();
});
