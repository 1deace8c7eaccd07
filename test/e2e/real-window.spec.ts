import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publication, situation } from '../support/feeds.ts';
import { expect, test } from './support/base.ts';

test('runs in a real Electron window', async ({ scratch, startWindow }) => {
  const { page, answerPickers, startAgain, quit } = await startWindow();
  await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
  expect(page.url()).toMatch(/^datex:\/\/viewer\//);
  expect(await page.evaluate(() => [typeof require, typeof process, typeof window.datexDesktop])).toEqual([
    'undefined',
    'undefined',
    'object',
  ]);

  const [feed, saved] = [join(scratch, 'feed.xml'), join(scratch, 'saved.log')];
  writeFileSync(feed, publication([situation('S1')]));
  expect(await startAgain([feed])).toBe(0);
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

  await answerPickers(saved);
  await page.evaluate(() => window.datexDesktop.saveDownload('/api/settings/log'));
  expect(existsSync(saved) && readFileSync(saved, 'utf8')).toContain('started on Electron');
  expect(await quit()).toBe(0);
});
