import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { findElectron, hasDisplay } from '../../scripts/electron-binary.ts';
import { offlineArguments } from '../../scripts/offline-viewer.ts';
import { root } from '../../scripts/project.ts';
import { publication, situation } from '../support/feeds.ts';
import { expect, test } from './support/app.ts';

const executablePath = findElectron();
const isRequired = Boolean(process.env.REQUIRE_ELECTRON);

test.skip(!isRequired && !(executablePath && hasDisplay()), 'Needs Electron’s binary and a display.');

async function withElectron(scratch, work) {
  expect(executablePath).toBeDefined();
  // The installed program's fuses shut Playwright out, but plain Electron runs the same archive.
  const app = isRequired ? join(root, globSync('release/**/app.asar', { cwd: root })[0]) : root;
  // Ubuntu allows Chromium's sandbox only to an installed program.
  const switches = process.platform === 'linux' ? ['--no-sandbox'] : [];
  const offline = await offlineArguments(join(scratch, 'data'));
  const electron = await _electron.launch({ executablePath, args: [app, ...switches, ...offline] });
  try {
    const page = await electron.firstWindow();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
    await work(electron, page);
    expect(errors).toEqual([]);
  } finally {
    await electron.close();
  }
}

test('runs in a real Electron window', ({ scratch }) =>
  withElectron(scratch, async (electron, page) => {
    expect(page.url()).toMatch(/^datex:\/\/viewer\//);
    expect(await page.evaluate(() => [typeof require, typeof process, typeof window.datexDesktop])).toEqual([
      'undefined',
      'undefined',
      'object',
    ]);

    const [feed, saved] = [join(scratch, 'feed.xml'), join(scratch, 'saved.log')];
    writeFileSync(feed, publication([situation('S1')]));
    await electron.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), feed);
    await expect(page.getByText('Opened feed.xml')).toBeVisible();

    // The page learns of this change only through the event stream.
    await page.evaluate(() =>
      fetch('/api/settings', {
        method: 'PATCH',
        headers: { 'content-type': 'application/json' },
        body: '{"theme":"dark"}',
      }).then(() => undefined),
    );
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');

    await electron.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, saved);
    await page.evaluate(() => window.datexDesktop.saveDownload('/api/settings/log'));
    expect(existsSync(saved) && readFileSync(saved, 'utf8')).toContain('started on Electron');
  }));

test('remembers the size of its window', async ({ scratch }) => {
  const sizeOf = (electron) => electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());
  await withElectron(scratch, async (electron) => {
    await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(980, 620));
    await expect.poll(() => sizeOf(electron)).toEqual([980, 620]);
  });
  await withElectron(scratch, (electron) => expect.poll(() => sizeOf(electron)).toEqual([980, 620]));
});
