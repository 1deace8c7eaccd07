import { once } from 'node:events';
import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publication, situation } from '../support/feeds.ts';
import { expect, needElectron, test } from './support/base.ts';
import { spawnElectron } from './support/electron.ts';
import { situationsOn } from './support/situations.ts';

const json = async (response) => (await response).json();
const overviews = (desktop) => json(desktop.api('/api/suppliers'));

function feedFile(folder, name, situations = [situation('S1')]) {
  writeFileSync(join(folder, name), publication(situations));
  return join(folder, name);
}

/** Notes the calls of a method of Electron in the main process. Returns what reads them. */
async function watchCalls({ electron }, part, method, { callThrough = true } = {}) {
  const calls = await electron.evaluateHandle(
    (parts, [part, method, callThrough]) => {
      const owner = parts[part].prototype ?? parts[part];
      const original = owner[method];
      const calls = [];
      owner[method] = function (...parameters) {
        calls.push({ target: this, parameters });
        return callThrough ? original.apply(this, parameters) : Promise.resolve();
      };
      return calls;
    },
    [part, method, callThrough],
  );
  return { calls, firstParameters: () => calls.evaluate((all) => all.map(({ parameters }) => parameters[0])) };
}

test('shows the demo, follows the menu, and opens and saves through the pickers', async ({ startWindow, scratch }) => {
  const desktop = await startWindow();
  const { electron, page, clickMenu, answerPickers } = desktop;
  await expect(situationsOn(page).rows.first()).toBeVisible();

  const menus = await electron.evaluate(({ Menu }) =>
    Menu.getApplicationMenu().items.flatMap(({ submenu }) =>
      submenu.items.map(({ label, role, accelerator }) => ({ label, role, accelerator })),
    ),
  );
  expect(menus.map(({ role }) => role)).toEqual(expect.arrayContaining(['cut', 'copy', 'paste']));
  const numbered = menus.filter(({ accelerator }) => /^CmdOrCtrl\+[1-9]$/.test(accelerator));
  await expect(page.getByRole('navigation', { name: 'Views' }).getByRole('link')).toHaveText([
    ...numbered.map(({ label }) => new RegExp(label, 'i')),
    /Settings/,
  ]);

  const tips = await watchCalls(desktop, 'Tray', 'setToolTip');
  await clickMenu('Settings…');
  await page.getByLabel('Keep running in the tray').click();
  await expect.poll(tips.firstParameters).toEqual(['DATEX II Viewer']);

  // The page learns of this change only through the event stream.
  await desktop.api('/api/settings', { method: 'PATCH', json: { theme: 'dark' } });
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');

  await page.getByRole('link', { name: 'Log', exact: true }).click();
  await answerPickers(join(scratch, 'saved.log'));
  await page.getByRole('button', { name: 'Save the log' }).click();
  await expect.poll(() => existsSync(join(scratch, 'saved.log'))).toBe(true);
  expect(readFileSync(join(scratch, 'saved.log'), 'utf8')).toContain('started on Electron');

  const file = feedFile(scratch, 'chosen.xml');
  await answerPickers(file);
  await clickMenu('Open Files…');
  await expect(page.getByText('Opened chosen.xml')).toBeVisible();

  const [{ messages }] = await json(desktop.api('/api/files/paths', { json: { paths: [file] } }));
  const save = (id) => page.evaluate((path) => window.datexDesktop.saveDownload(path), `/api/exports/${id}`);
  await answerPickers(join(scratch, 'exported.xml'));
  expect(await save(messages[0].id)).toBeUndefined();
  expect(readFileSync(join(scratch, 'exported.xml'))).toEqual(readFileSync(file));
  expect((await desktop.lastPicker()).defaultPath).toMatch(/chosen.*\.xml$/);
  expect(await save('unknown')).toMatch(/message/);
});

test('hardens its window, and keeps foreign pages out of it and away from the bridge', async ({
  startWindow,
  scratch,
}) => {
  const desktop = await startWindow();
  const { electron, page } = desktop;
  await expect(situationsOn(page).rows.first()).toBeVisible();
  expect(await page.evaluate(() => [isSecureContext, typeof require, typeof process])).toEqual([
    true,
    'undefined',
    'undefined',
  ]);
  expect(await page.evaluate(async () => (await navigator.permissions.query({ name: 'camera' })).state)).toBe('denied');
  const window = await electron.browserWindow(page);
  expect(await window.evaluate(({ webContents }) => webContents.getLastWebPreferences())).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  // macOS has a spelling checker of its own, and downloads no dictionary.
  if (process.platform !== 'darwin')
    expect(await electron.evaluate(({ session }) => session.defaultSession.getSpellCheckerLanguages())).toEqual([]);

  const outside = await watchCalls(desktop, 'shell', 'openExternal', { callThrough: false });
  const verdicts = await window.evaluateHandle(({ webContents }) => {
    const all = [];
    webContents.on('will-navigate', ({ url, defaultPrevented }) => all.push([url, defaultPrevented]));
    return all;
  });
  await using server = createServer((_, response) => response.end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const web = `http://127.0.0.1:${server.address().port}/`;
  for (const url of ['datex://viewer/api/settings', web]) {
    await page.evaluate((url) => void [open(url), location.assign(url)], url);
    await expect.poll(() => verdicts.jsonValue()).toContainEqual([url, true]);
  }
  expect(await outside.firstParameters()).toEqual([web, web]);
  expect(electron.windows()).toHaveLength(1);

  await desktop.answerPickers();
  writeFileSync(join(scratch, 'foreign.html'), '<title>Foreign</title>');
  await window.evaluate((own, path) => own.loadFile(path), join(scratch, 'foreign.html'));
  await expect(page).toHaveTitle('Foreign');
  await expect(page.evaluate(() => datexDesktop.chooseFiles())).rejects.toThrow('Refused');
});

test('opens the files of its arguments, of macOS before it is ready, and of a second start', async ({
  startWindow,
  scratch,
}) => {
  const names = ['argument.xml', 'finder.xml', 'second one.xml'];
  const [argument, finder, second] = names.map((name) => feedFile(scratch, name));
  const desktop = await startWindow({
    args: ['--some-switch', argument],
    beforeReady: (electron) =>
      electron.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), finder),
  });
  expect(await desktop.startAgain([pathToFileURL(second).href])).toBe(0);
  await expect
    .poll(async () => (await overviews(desktop)).map(({ supplier }) => supplier.name))
    .toEqual(expect.arrayContaining(names));
});

test('polls on from the tray, notifies, and reopens the window at the alert', async ({ startWindow }) => {
  const desktop = await startWindow();
  const { electron, page, api } = desktop;
  const { calls: shown } = await watchCalls(desktop, 'Notification', 'show', { callThrough: false });
  await electron.evaluate(({ Notification }) => {
    Notification.isSupported = () => true;
  });
  await api('/api/settings', { method: 'PATCH', json: { keepInTray: true } });
  await Promise.all([page.waitForEvent('close'), desktop.closeWindow()]);

  const [demo] = await overviews(desktop);
  const source = { kind: 'http', url: new URL('/missing.xml', demo.supplier.source.url) };
  const { supplier } = await json(api('/api/suppliers', { json: { name: 'Broken', source } }));
  await expect
    .poll(() => shown.evaluate((all) => all.map(({ target: { title, silent } }) => ({ title, silent }))))
    .toContainEqual({ title: 'Broken is failing', silent: true });
  const notification = await shown.evaluateHandle(
    (all) => all.find(({ target }) => /^Broken/.test(target.title)).target,
  );

  await notification.evaluate((own) => own.emit('failed', {}, 'Not signed'));
  expect(await (await api('/api/settings/log')).text()).toContain('Not signed');

  const [reopened] = await Promise.all([
    electron.waitForEvent('window'),
    notification.evaluate((own) => own.emit('click')),
  ]);
  await expect(reopened).toHaveURL(`datex://viewer/#/suppliers?supplier=${supplier.id}`);
});

test('polls after sleep, and quits with its window without losing the file in flight', async ({
  startWindow,
  scratch,
}) => {
  const desktop = await startWindow();
  const [{ supplier }] = await overviews(desktop);
  const path = `/api/suppliers/${supplier.id}`;
  await desktop.api(path, {
    method: 'PUT',
    json: { ...supplier, source: { ...supplier.source, intervalSeconds: 3600 } },
  });
  await desktop.api(`${path}/poll`, { method: 'POST' });
  const attempts = async () => (await json(desktop.api(`${path}/attempts`))).length;
  const before = await attempts();
  await desktop.electron.evaluate(({ powerMonitor }) => powerMonitor.emit('resume'));
  await expect.poll(attempts).toBeGreaterThan(before);

  const isArchived = () =>
    globSync(join(desktop.dataDir, 'archive/receipts/*/*.json')).some((receipt) =>
      readFileSync(receipt, 'utf8').includes('large.xml'),
    );
  const large = feedFile(
    scratch,
    'large.xml',
    Array.from({ length: 1500 }, (_, index) => situation(`S${index}`)),
  );
  desktop.api('/api/files/paths', { json: { paths: [large] } }).catch(() => undefined);
  await expect.poll(isArchived, { intervals: [10] }).toBe(true);
  // On macOS an app outlives its window.
  await (process.platform === 'darwin' ? desktop.quit() : desktop.closeWindow());
  expect(await desktop.exited).toBe(0);

  const again = await startWindow();
  await expect
    .poll(async () => (await overviews(again)).find((overview) => overview.supplier.name === 'large.xml')?.liveRecords)
    .toBe(1500);
});

test('says why it cannot start', async ({ display: _, scratch }) => {
  needElectron();
  // The box would wait for a click, and comes before Playwright could replace it.
  const [hook, said] = [join(scratch, 'error-box.cjs'), join(scratch, 'said.txt')];
  writeFileSync(
    hook,
    `require('electron').dialog.showErrorBox = (_, text) => require('node:fs').writeFileSync(${JSON.stringify(said)}, text);`,
  );
  const args = ['--data', join(scratch, 'data'), '--schemas', join(scratch, 'nowhere')];
  expect(await spawnElectron(args, { preload: hook }).exited).toBe(2);
  expect(readFileSync(said, 'utf8')).toContain('there is no file or folder');
});
