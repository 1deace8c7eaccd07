import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test as base, expect } from './support/key-ring.ts';

const test = base.extend({
  /** `peer.token` is the one that came last. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  peer: async ({}, use) => {
    const peer = {};
    const server = createServer(({ headers }, response) => {
      peer.token = headers.authorization.replace('Bearer ', '');
      response.writeHead(204).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const source = { kind: 'http', url: `http://127.0.0.1:${server.address().port}/`, auth: { kind: 'bearer' } };
    await use(Object.assign(peer, { form: { name: 'Roads', paused: true, source } }));
    server.close();
    server.closeAllConnections();
  },
});

const add = async (app, json) => (await (await app.api('/api/suppliers', { json })).json()).supplier.id;
const poll = async (app, id) => (await app.api(`/api/suppliers/${id}/poll`, { method: 'POST' })).json();
const stored = ({ dataDir }, id) => JSON.parse(readFileSync(join(dataDir, 'secrets', `${id}.json`), 'utf8')).token;

async function openForm({ page }) {
  await page.getByRole('link', { name: 'Suppliers' }).first().click();
  await page.getByRole('option', { name: /Roads/ }).click();
  await page.getByRole('button', { name: 'Edit' }).click();
  return page.getByRole('dialog');
}

test('the key ring is used under any desktop, and only once a secret needs it', async ({
  startWindow,
  keyRing,
  peer,
}) => {
  await keyRing.unlock();
  const app = await startWindow({ env: keyRing.env });
  const id = await add(app, peer.form);
  const form = await openForm(app);
  await expect(form).toContainText('Will be encrypted');
  expect(keyRing.isEmpty()).toBe(true);

  await form.getByLabel('Token').fill('sesame');
  await form.getByRole('button', { name: 'Save' }).click();
  await expect(form).toBeHidden();
  expect(Object.keys(stored(app, id))).toEqual(['encrypted']);
  expect(keyRing.isEmpty()).toBe(false);
  await expect(await openForm(app)).toContainText('Encrypted with the system’s key store');
});

test('a key ring that stays locked loses no secret, and stores none as plain text', async ({
  startWindow,
  keyRing,
  peer,
}) => {
  await keyRing.unlock();
  const first = await startWindow({ env: { ...keyRing.env, XDG_CURRENT_DESKTOP: 'GNOME' } });
  const id = await add(first, { ...peer.form, secrets: { token: 'sesame' } });
  const encrypted = stored(first, id);
  await first.quit();

  keyRing.lock();
  const locked = await startWindow({ env: keyRing.env });
  expect((await poll(locked, id)).remedy).toContain('unlock it');
  const form = await openForm(locked);
  await expect(form).toContainText('Encrypted, and cannot be opened here');
  await form.getByLabel('Token').fill('typed again');
  await form.getByRole('button', { name: 'Save' }).click();
  await expect(form.getByRole('alert')).toContainText('locked or missing');
  expect(stored(locked, id)).toEqual(encrypted);
  await locked.quit();

  await keyRing.unlock();
  await poll(await startWindow({ env: keyRing.env }), id);
  expect(peer.token).toBe('sesame');
});

test('without a key ring a secret is stored as plain text only by choice', async ({ startWindow, keyRing, peer }) => {
  const app = await startWindow({ env: keyRing.env });
  const id = await add(app, peer.form);
  const form = await openForm(app);
  await form.getByLabel('Token').fill('sesame');
  await form.getByRole('button', { name: 'Save' }).click();
  await expect(form.getByRole('alert')).toContainText('was not saved');
  await form.getByRole('checkbox', { name: 'Store as plain text' }).check();
  await form.getByRole('button', { name: 'Save' }).click();
  await expect(form).toBeHidden();
  expect(stored(app, id)).toEqual({ plain: 'sesame' });
  await poll(app, id);
  expect(peer.token).toBe('sesame');
  await expect(await openForm(app)).toContainText('Stored as plain text');
});
