import { existsSync, globSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publication, situation } from '../support/feeds.ts';
import { expect, test } from './support/desktop.ts';

const json = async (response) => (await response).json();
const supplierNames = async (desktop) =>
  (await json(desktop.api('/api/suppliers'))).map(({ supplier }) => supplier.name);

function feedFile(folder, name) {
  writeFileSync(join(folder, name), publication([situation('S1')]));
  return join(folder, name);
}

test('packs the bundles and their resources, and no node_modules', ({ staged }) => {
  expect(readdirSync(staged).sort()).toEqual(['LICENSE', 'dist', 'package.json', 'resources']);
  expect(readdirSync(join(staged, 'dist')).sort()).toEqual(['main', 'preload.cjs', 'renderer']);
  const names = readdirSync(staged, { recursive: true, withFileTypes: true }).map(({ name }) => name);
  expect(names.filter((name) => /[<>:"|?*]|[. ]$|^(con|prn|aux|nul)(\.|$)/i.test(name))).toEqual([]);
});

test('shows the demo in a hardened window, follows the menu and saves an export', async ({
  startDesktop,
  page,
  scratch,
}) => {
  const desktop = await startDesktop();
  await desktop.show();
  await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
  expect((await desktop.latest('scheme')).privileges).toEqual({
    standard: true,
    secure: true,
    supportFetchAPI: true,
    stream: true,
  });
  expect((await desktop.latest('window')).webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(await desktop.latest('may-use-camera')).toBe(false);
  expect(await desktop.latest('dictionaries')).toEqual([]);
  expect(await desktop.latest('menu')).toContainEqual({ role: 'editMenu' });

  const { submenu } = (await desktop.latest('menu')).find(({ label }) => label === '&View');
  const numbered = submenu.filter(({ accelerator }) => accelerator).map(({ label }) => new RegExp(label, 'i'));
  await expect(page.getByRole('banner').getByRole('navigation').getByRole('link')).toHaveText([
    ...numbered,
    /Settings/,
  ]);

  await desktop.do('clickMenu', 'Settings…');
  await page.getByLabel('Keep running in the tray').click();
  expect(await desktop.latest('tray')).toBe('DATEX II Viewer');

  await page.getByRole('link', { name: 'Log', exact: true }).click();
  await desktop.do('answerDialogsWith', join(scratch, 'saved.log'));
  await page.getByRole('button', { name: 'Save the log' }).click();
  await expect.poll(() => existsSync(join(scratch, 'saved.log'))).toBe(true);
  expect(readFileSync(join(scratch, 'saved.log'), 'utf8')).toContain('started on Electron');

  const file = feedFile(scratch, 'chosen.xml');
  await desktop.do('answerDialogsWith', file);
  await desktop.do('clickMenu', 'Open Files…');
  await expect(page.getByText('Opened chosen.xml')).toBeVisible();

  const [{ messages }] = await json(desktop.api('/api/files/paths', 'POST', { paths: [file] }));
  const save = (id) => page.evaluate((path) => window.datexDesktop.saveDownload(path), `/api/exports/${id}`);
  await desktop.do('answerDialogsWith', join(scratch, 'exported.xml'));
  expect(await save(messages[0].id)).toBeUndefined();
  expect(readFileSync(join(scratch, 'exported.xml'))).toEqual(readFileSync(file));
  expect((await desktop.latest('save-dialog')).defaultPath).toMatch(/chosen.*\.xml$/);
  expect(await save('unknown')).toMatch(/message/);
});

test('keeps foreign pages out of the window and away from the bridge', async ({ startDesktop }) => {
  const desktop = await startDesktop();
  await desktop.latest('load');
  expect(await desktop.do('mayNavigate', 'datex://viewer/#/messages')).toBe(true);
  for (const url of ['datex://viewer/api/settings', 'file:///feed.xml', 'https://example.org/']) {
    expect(await desktop.do('mayNavigate', url)).toBe(false);
    expect(await desktop.do('mayOpenWindow', url)).toBe(false);
  }
  expect(new Set(desktop.all('external'))).toEqual(new Set(['https://example.org/']));
  await expect(desktop.do('invoke', 'https://example.org/', 'chooseFiles')).rejects.toThrow('Refused');
  await expect(desktop.do('invoke', 'datex://viewer/', 'constructor')).rejects.toThrow('Refused');
});

test('opens the files of its arguments, of macOS before it is ready, and of a second instance', async ({
  startDesktop,
  scratch,
}) => {
  const [argument, early, second] = ['argument.xml', 'early.xml', 'second one.xml'].map((name) =>
    feedFile(scratch, name),
  );
  const first = await startDesktop({
    args: ['--some-switch', argument],
    beforeReady: (app) => app.do('openFile', early),
  });
  await first.show();

  const other = await startDesktop({ args: [pathToFileURL(second).href], env: { STAND_IN_SECOND_INSTANCE: '1' } });
  expect(await other.exited).toBe(0);
  await first.do('startSecondInstance', await other.latest('lock'));
  await expect
    .poll(() => supplierNames(first))
    .toEqual(expect.arrayContaining(['argument.xml', 'early.xml', 'second one.xml']));
});

test('polls on from the tray, notifies, and reopens the window at the alert', async ({ startDesktop }) => {
  const desktop = await startDesktop();
  await desktop.api('/api/settings', 'PATCH', { keepInTray: true });
  const events = await desktop.api('/api/events');
  await desktop.do('closeWindow');
  // Ends only if the closed window's event stream was ended.
  await events.text();

  const [demo] = await json(desktop.api('/api/suppliers'));
  const source = { kind: 'http', url: new URL('/missing.xml', demo.supplier.source.url), auth: { kind: 'bearer' } };
  const { supplier } = await json(
    desktop.api('/api/suppliers', 'POST', { name: 'Broken', source, secrets: { token: 'hush-hush' } }),
  );
  const stored = readFileSync(join(desktop.dataDir, 'secrets', `${supplier.id}.json`), 'utf8');
  expect(stored).toContain('"encrypted"');
  expect(stored).not.toContain('hush-hush');
  expect(await desktop.latest('notification')).toMatchObject({ title: 'Broken is failing', silent: true });

  await desktop.do('failNotification', 'Not signed');
  expect(await (await desktop.api('/api/settings/log')).text()).toContain('Not signed');

  await desktop.do('clickNotification');
  await desktop.do('finishLoading');
  expect(desktop.all('window')).toHaveLength(2);
  expect((await desktop.latest('send')).command).toEqual({
    name: 'navigate',
    hash: `#/suppliers?supplier=${supplier.id}`,
  });
});

test('polls after sleep, and quits with its window without losing the file in flight', async ({
  startDesktop,
  scratch,
}) => {
  const desktop = await startDesktop();
  const [{ supplier }] = await json(desktop.api('/api/suppliers'));
  const path = `/api/suppliers/${supplier.id}`;
  await desktop.api(path, 'PUT', { ...supplier, source: { ...supplier.source, intervalSeconds: 3600 } });
  await desktop.api(`${path}/poll`, 'POST');
  const attempts = async () => (await json(desktop.api(`${path}/attempts`))).length;
  const before = await attempts();
  await desktop.do('resume');
  await expect.poll(attempts).toBeGreaterThan(before);

  const isArchived = () =>
    globSync(join(desktop.dataDir, 'archive/receipts/*/*.json')).some((receipt) =>
      readFileSync(receipt, 'utf8').includes('large.xml'),
    );
  writeFileSync(
    join(scratch, 'large.xml'),
    publication(Array.from({ length: 1500 }, (_, index) => situation(`S${index}`))),
  );
  desktop.api('/api/files/paths', 'POST', { paths: [join(scratch, 'large.xml')] }).catch(() => undefined);
  await expect.poll(isArchived, { intervals: [10] }).toBe(true);
  await desktop.do('closeWindow');
  expect(await desktop.exited).toBe(0);

  const again = await startDesktop();
  const overviews = await json(again.api('/api/suppliers'));
  expect(overviews.find((overview) => overview.supplier.name === 'large.xml').liveRecords).toBe(1500);
});

test('says why it cannot start', async ({ startDesktop, scratch }) => {
  const desktop = await startDesktop({ args: ['--schemas', join(scratch, 'nowhere')] });
  expect((await desktop.latest('error-box')).content).toContain('there is no file or folder');
  expect(await desktop.exited).toBe(2);
});
