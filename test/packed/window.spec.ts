import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { offlineArguments } from '../../scripts/offline-viewer.ts';
import { test as base, expect } from '../e2e/support/base.ts';
import { startDisplay } from '../e2e/support/display.ts';
import { situationsOn } from '../e2e/support/situations.ts';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { FAULTY, PROGRAM, SCHEMA, SOUND } from './packed-app.ts';

const FEED = hasCorpus
  ? { text: readFileSync(corpus('feeds/situations/nl-ndw-actueel-beeld-v3.xml')), records: 853, placed: 842 }
  : { text: SOUND, records: 2, placed: 2 };

// Ubuntu allows the sandbox only to an installed program.
const SWITCHES = ['--no-sandbox', '--disable-gpu', '--disable-background-networking', '--remote-debugging-port=0'];

const test = base.extend({
  /** The packed app, opened on the feed. Its fuses shut out `_electron.launch`. */
  packed: async ({ scratch }, use) => {
    const stopDisplay = await startDisplay();
    const feed = join(scratch, 'opened.xml');
    writeFileSync(feed, FEED.text);
    const offline = await offlineArguments(join(scratch, 'data'), hasCorpus ? corpus('schemas') : SCHEMA);
    // Without the session's bus, the save dialog is GTK's own and on this display.
    const env = { ...process.env, HOME: scratch, DBUS_SESSION_BUS_ADDRESS: 'disabled:' };
    const child = spawn(PROGRAM, [feed, ...offline, ...SWITCHES], { env, stdio: ['ignore', 'ignore', 'pipe'] });
    const exited = once(child, 'exit');
    let errors = '';
    child.stderr.on('data', (chunk) => {
      errors += chunk;
    });
    try {
      await expect.poll(() => errors).toMatch(/ws:\/\/\S+\n/);
      const debugging = `http://${/ws:\/\/([^/]+)/.exec(errors)[1]}`;
      // Connecting to a window that has not loaded its page can hang.
      await expect
        .poll(async () => (await fetch(`${debugging}/json/list`)).json())
        .toContainEqual(expect.objectContaining({ type: 'page', title: expect.stringContaining('DATEX II Viewer') }));
      const [context] = (await chromium.connectOverCDP(debugging)).contexts();
      await use({ page: context.pages()[0], exitStatus: () => child.exitCode });
    } finally {
      child.kill('SIGKILL');
      await exited;
      await stopDisplay();
    }
  },

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  supplierUrl: async ({}, use) => {
    const server = createServer((_, response) => response.writeHead(200, { 'content-type': 'text/xml' }).end(FAULTY));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${server.address().port}/feed.xml`);
    server.close().closeAllConnections();
  },
});

const xdotool = (...args) => execFileSync('xdotool', args, { encoding: 'utf8', timeout: 20_000 }).trim();

function focusWindow(title) {
  const [id] = xdotool('search', '--sync', '--onlyvisible', '--name', title).split('\n');
  xdotool('windowfocus', '--sync', id);
  return id;
}

async function saveInDialog(path) {
  const dialog = focusWindow('^Save');
  const [, width, height] = /(\d+)x(\d+)/.exec(xdotool('getwindowgeometry', dialog));
  xdotool('key', 'ctrl+a');
  xdotool('type', path);
  // Return does nothing here, so Save is clicked, in the corner. A click may only close the list of completions.
  xdotool('mousemove', '--window', dialog, String(width - 45), String(height - 24));
  await expect(() => {
    if (!existsSync(path)) xdotool('click', '1');
    expect(existsSync(path)).toBe(true);
  }).toPass({ intervals: [500], timeout: 20_000 });
}

test('opens a feed, maps it, polls a supplier, shows a finding, exports and quits', async ({
  packed,
  supplierUrl,
  scratch,
}) => {
  const { page, exitStatus } = packed;
  const { count, list, map } = situationsOn(page);
  const go = (name) => page.getByRole('link', { name, exact: true }).first().click();

  await expect(count).toHaveText(`${FEED.records} records`, { timeout: 60_000 });
  await expect(map.locator('canvas').first()).toBeVisible();
  expect(Number.parseInt(await list.getByText(/\d on the map/).innerText(), 10)).toBeGreaterThanOrEqual(FEED.placed);

  await go('Suppliers');
  await page.getByRole('button', { name: 'Add supplier' }).first().click();
  const form = page.getByRole('dialog');
  await form.getByLabel('Address', { exact: true }).fill(supplierUrl);
  await form.getByLabel('Name', { exact: true }).fill('Loopback');
  await form.locator('[type="submit"]').click();
  await expect(form).toBeHidden();

  await go('Messages');
  await page.getByRole('listbox').getByRole('option').filter({ hasText: 'Loopback' }).first().click();
  await page
    .getByRole('region', { name: 'Findings', exact: true })
    .getByRole('button', { name: /certian/ })
    .first()
    .click();
  const line = FAULTY.split('\n').findIndex((text) => text.includes('certian')) + 1;
  await expect(page.getByRole('region', { name: 'Cursor', exact: true })).toContainText(`Line ${line}, column 1`);
  await expect(page.locator('.cm-content')).toContainText('certian');

  const saved = join(scratch, 'saved.xml');
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('menuitem', { name: 'As a file' }).first().click();
  await saveInDialog(saved);
  expect(readFileSync(saved, 'utf8')).toBe(FAULTY);

  focusWindow('DATEX II Viewer');
  xdotool('key', 'ctrl+q');
  await expect.poll(exitStatus).toBe(0);
});
