import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { offlineArguments, startViewer } from '../../scripts/offline-viewer.ts';
import { ANY_AGE, publication, situation } from '../support/feeds.ts';
import { test as base, expect } from './support/base.ts';

const CLI = join(import.meta.dirname, '../../electron/hosts/cli/main.ts');
const json = async (response) => (await response).json();

const test = base.extend({
  /** The data folder of `startWindow`, without the demo. */
  folder: async ({ scratch }, use) => {
    const dataDir = join(scratch, 'data');
    const args = await offlineArguments(dataDir);
    writeFileSync(join(dataDir, 'demo.json'), '{}');
    await use({ dataDir, args });
  },

  serve: async ({ folder }, use) => {
    const viewer = await startViewer(process.execPath, [CLI, 'serve', ...folder.args]);
    await use(viewer);
    await viewer.stop('SIGKILL');
  },

  /** A supplier that answers with `status` and `body`, or never while `hangs`. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  feed: async ({}, use) => {
    const feed = { status: 200, body: publication([situation('a')]), hangs: false, requests: 0, open: 0 };
    const server = createServer((_, response) => {
      feed.requests += 1;
      feed.open += 1;
      response.on('close', () => {
        feed.open -= 1;
      });
      if (!feed.hangs) response.writeHead(feed.status, { 'content-type': 'text/xml' }).end(feed.body);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const source = { kind: 'http', url: `http://127.0.0.1:${server.address().port}/feed.xml`, intervalSeconds: 3600 };
    await use(Object.assign(feed, { settings: { name: 'Roads', source, ...ANY_AGE } }));
    server.close();
    server.closeAllConnections();
  },
});

const onlySupplier = async (viewer) => (await json(viewer.api('/api/suppliers')))[0];
const inWindow = async ({ electron, page }, work) => (await electron.browserWindow(page)).evaluate(work);

test('opens the files of a second start, whatever their names and number', async ({
  startWindow,
  scratch,
  folder: _,
}) => {
  const app = await startWindow();
  const files = ['Łódź A2', ...'123456789'].map((name) => join(scratch, `${name}.xml`));
  for (const file of files) writeFileSync(file, publication([situation('a')]));
  expect(await app.startAgain(files.slice(0, 1))).toBe(0);
  await expect(app.page.getByText('Opened Łódź A2.xml.').first()).toBeVisible();
  expect(await app.startAgain(files.slice(1))).toBe(0);
  await expect(app.page.getByText('Opened 9 files.').first()).toBeVisible();
});

test('shows the window and a warning while archived messages are applied, and polls afterwards', async ({
  startWindow,
  scratch,
  folder,
  feed,
}) => {
  const run = (...args) => execFileSync(process.execPath, [CLI, ...args, '--supplier', 'Roads', ...folder.args]);
  const [first, second, store, before] = ['1.xml', '2.xml', 'data/store.db', 'before.db'].map((name) =>
    join(scratch, name),
  );
  writeFileSync(first, publication([situation('a')]));
  writeFileSync(second, publication([situation('a'), situation('b')]));
  run('import', first);
  copyFileSync(store, before);
  run('import', second);
  copyFileSync(before, store);
  // Another writer holds up the catch-up for as long as the test needs.
  const otherWriter = new DatabaseSync(store);
  otherWriter.exec('BEGIN IMMEDIATE');

  const app = await startWindow();
  await expect(app.page.getByText('Not up to date yet')).toBeVisible();
  await expect(app.page.getByText('Applying archived messages')).toBeVisible();
  await expect(app.page.getByRole('button', { name: /^Cancel/ })).toHaveCount(0);
  expect((await json(app.api('/api/suppliers', { json: { ...feed.settings, name: 'Polled' } }))).health).toBe(
    'waiting',
  );
  expect(feed.requests).toBe(0);

  otherWriter.close();
  await expect(app.page.getByText('Not up to date yet')).toBeHidden();
  await expect
    .poll(async () => (await json(app.api('/api/suppliers'))).map(({ liveRecords }) => liveRecords).sort())
    .toEqual([1, 2]);
});

test('finishes a save before it quits', async ({ startWindow, scratch, folder: _ }) => {
  const app = await startWindow();
  const exports = join(scratch, 'exports');
  mkdirSync(exports);
  await app.answerPickers(join(exports, 'notes.txt'));
  // The last step of the save waits until well after the app was asked to quit.
  await app.electron.evaluate(({ app }) => {
    const files = process.getBuiltinModule('node:fs/promises');
    const { rename } = files;
    const late = new Promise((resolve) => app.once('will-quit', () => setTimeout(resolve, 1000)));
    files.rename = (from, to) => (to.endsWith('notes.txt') ? late.then(() => rename(from, to)) : rename(from, to));
    process.getBuiltinModule('node:module').syncBuiltinESMExports();
  });
  await app.page.evaluate(() => void window.datexDesktop.saveText('notes.txt', 'whole'));
  await expect.poll(() => readdirSync(exports)).toEqual([expect.stringMatching(/\.tmp$/)]);
  await app.closeWindow();
  expect(await app.exited).toBe(0);
  expect(readdirSync(exports)).toEqual(['notes.txt']);
  expect(readFileSync(join(exports, 'notes.txt'), 'utf8')).toBe('whole');
});

test('stops the work for a request that the window aborts', async ({ startWindow, feed, folder: _ }) => {
  const app = await startWindow();
  feed.hangs = true;
  await app.api('/api/suppliers', { json: { ...feed.settings, paused: true } });
  await app.clickMenu('Suppliers');
  await app.page.getByRole('button', { name: /^Test/ }).click();
  await expect.poll(() => feed.open).toBe(1);
  await app.page.keyboard.press('Escape');
  await expect.poll(() => feed.open).toBe(0);
});

test('stops the work for a request that a browser aborts', async ({ serve, feed }) => {
  feed.hangs = true;
  const controller = new AbortController();
  const answer = serve.api('/api/suppliers/test', { json: feed.settings, signal: controller.signal });
  await expect.poll(() => feed.open).toBe(1);
  controller.abort();
  await expect(answer).rejects.toThrow();
  await expect.poll(() => feed.open).toBe(0);
});

test("keeps the window's size, and brings it back onto a screen", async ({ startWindow, folder }) => {
  const first = await startWindow();
  await inWindow(first, (window) => window.setSize(1010, 710));
  await expect.poll(() => first.page.evaluate(() => innerWidth)).toBeLessThan(1011);
  await first.closeWindow();
  await first.exited;
  const file = join(folder.dataDir, 'window.json');
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), x: 30_000 }));

  const { x, width, height } = await inWindow(await startWindow(), (window) => window.getBounds());
  expect([width, height]).toEqual([1010, 710]);
  expect(x).toBeLessThan(10_000);
});

test('reloads after a crash, and asks after a second one', async ({ startWindow, folder: _ }) => {
  const app = await startWindow();
  await expect(app.page.getByRole('main')).toBeVisible();
  const questions = await app.electron.evaluate(async ({ BrowserWindow, dialog }) => {
    const asked = [];
    dialog.showMessageBox = async (_window, { message }) => {
      asked.push(message);
      return { response: 0 };
    };
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const counts = [];
    for (let crash = 0; crash < 2; crash += 1) {
      const loaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
      webContents.forcefullyCrashRenderer();
      await loaded;
      counts.push(asked.length);
    }
    return counts;
  });
  expect(questions).toEqual([0, 1]);
});

test('zooms with = and the keypad', async ({ startWindow, folder: _ }) => {
  const { electron, page } = await startWindow();
  await expect(page.getByRole('main')).toBeVisible();
  const window = await electron.browserWindow(page);
  for (const [keyCode, level] of [
    ['=', 0.5],
    ['numadd', 1],
    ['numsub', 0.5],
    ['num0', 0],
  ]) {
    await window.evaluate(({ webContents }, key) => {
      webContents.focus();
      webContents.sendInputEvent({
        type: 'keyDown',
        keyCode: key,
        modifiers: [process.platform === 'darwin' ? 'meta' : 'control'],
      });
    }, keyCode);
    await expect.poll(() => window.evaluate(({ webContents }) => webContents.getZoomLevel())).toBe(level);
  }
});

test('undoes and redoes from the menu, in the scratch pad and in a field', async ({ startWindow, folder: _ }) => {
  const app = await startWindow();
  await app.clickMenu('Scratch Pad');
  const pad = app.page.getByRole('textbox', { name: 'Message to validate' });
  await pad.click();
  await app.page.keyboard.type('<zebra>');
  await app.clickMenu('Undo');
  await expect(pad).not.toContainText('</zebra>');
  await app.clickMenu('Redo');
  await expect(pad).toHaveText('<zebra></zebra>');

  await app.clickMenu('Add Supplier…');
  const name = app.page.getByLabel('Name', { exact: true });
  await name.pressSequentially('R');
  await app.clickMenu('Undo');
  await expect(name).toHaveValue('');
});

test('leaves polling to the first process, shows its news, and takes over when it is killed', async ({
  startWindow,
  serve,
  feed,
}) => {
  await serve.api('/api/suppliers', { json: feed.settings });
  await expect.poll(async () => (await onlySupplier(serve)).health).toBe('ok');
  const { pushUrl } = await json(
    serve.api('/api/suppliers', { json: { name: 'Tunnels', source: { kind: 'push' }, ...ANY_AGE } }),
  );
  const app = await startWindow();
  const healths = async () => (await json(app.api('/api/suppliers'))).map(({ health }) => health);
  const banner = app.page.getByText('Another DATEX II Viewer polls and receives');
  await expect(banner).toBeVisible();
  expect(await healths()).toEqual(['ok', 'waiting']);
  expect(feed.requests).toBe(1);

  feed.body = publication([situation('a'), situation('b')], { time: '2026-01-05T09:01:00Z' });
  await app.clickMenu('Poll All Suppliers');
  await expect(app.page.getByRole('listbox').getByRole('option')).toHaveCount(2);
  feed.status = 503;
  await app.api('/api/suppliers/poll', { method: 'POST' });
  await expect(app.page.getByRole('link', { name: 'Roads is failing' })).toBeVisible();

  feed.status = 200;
  await serve.stop('SIGKILL');
  await expect(banner).toBeHidden();
  await expect.poll(healths).toEqual(['ok', 'waiting']);
  const push = () => fetch(pushUrl, { method: 'POST', headers: { 'content-type': 'text/xml' }, body: feed.body });
  await expect(async () => expect((await push()).status).toBe(200)).toPass();
});
