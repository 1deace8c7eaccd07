import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { findElectron, hasDisplay } from '../../scripts/electron-binary.ts';
import { offlineArguments } from '../../scripts/offline-viewer.ts';
import { root } from '../../scripts/project.ts';
import { publication, situation } from '../support/feeds.ts';
import { expect, test } from './support/app.ts';

test('runs in a real Electron window', async ({ scratch }) => {
  const executablePath = findElectron();
  test.skip(
    !process.env.REQUIRE_ELECTRON && !(executablePath && hasDisplay()),
    'Needs Electron’s binary and a display.',
  );
  expect(executablePath).toBeDefined();

  const [feed, saved] = [join(scratch, 'feed.xml'), join(scratch, 'saved.log')];
  writeFileSync(feed, publication([situation('S1')]));
  // Ubuntu allows Chromium's sandbox only to an installed program.
  const switches = process.platform === 'linux' ? ['--no-sandbox'] : [];
  const electron = await _electron.launch({
    executablePath,
    args: [root, ...switches, ...(await offlineArguments(join(scratch, 'data')))],
  });
  try {
    const page = await electron.firstWindow();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
    expect(page.url()).toMatch(/^datex:\/\/viewer\//);
    expect(await page.evaluate(() => [typeof require, typeof process, typeof window.datexDesktop])).toEqual([
      'undefined',
      'undefined',
      'object',
    ]);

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
    expect(errors).toEqual([]);
  } finally {
    await electron.close();
  }
});
