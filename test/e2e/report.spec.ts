import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AxeBuilder } from '@axe-core/playwright';
import { publication, record, situation } from '../support/feeds.ts';
import { expect } from './support/app.ts';
import { test } from './support/supplier.ts';

const feed = (minute, ...records) =>
  publication(
    records.map((options, n) => situation(`S${n}`, record(`R${n}`, options))),
    { time: `2026-01-05T09:0${minute}:00Z` },
  );
const BACKWARDS = { end: '2026-01-05T07:00:00Z' };

async function expectAccessible(page) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  }
}

test('a tester annotates a report by keyboard, sends it, and later sees what was mended', async ({
  app,
  page,
  supplier,
  scratch,
}) => {
  test.setTimeout(120_000);
  await supplier.add(feed(0, BACKWARDS, { version: 'x' }));
  await supplier.send('<html>Closed for the night</html>');
  await supplier.send(feed(1, BACKWARDS, { version: 'x' }));
  await app.open('#/messages');
  const rows = page.getByRole('listbox').first().getByRole('option');
  await expect(rows).toHaveCount(3);
  await page.getByLabel('Hide unchanged').press('Space');
  await expect(rows).toHaveCount(2);
  await page.getByRole('button', { name: 'Save report' }).press('Enter');
  await page.getByRole('menuitem', { name: 'Report on the supplier' }).press('Enter');

  const report = page.getByRole('region', { name: 'Report on Roads' });
  await expect(report).toContainText(/1 error and \d warnings to mend; 1 outage/);
  await report.focus();
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  await expect(report.locator('mark')).toContainText('07:00:00Z');
  await page.keyboard.press('Tab');
  await page.keyboard.type('Agreed in ticket 7');
  for (const key of ['Tab', 'Space']) await page.keyboard.press(key);
  await expect(report).toContainText('We accept 1 defect');
  await expectAccessible(page);

  const sent = join(scratch, 'sent.html');
  await page.getByRole('button', { name: 'Save report' }).press('Enter');
  writeFileSync(sent, await app.save(() => page.getByRole('menuitem', { name: /HTML/ }).press('Enter')));
  await supplier.send(feed(2, BACKWARDS));
  await page.getByLabel('Compare with an earlier report').setInputFiles(sent);
  await expect(report.locator('summary', { hasText: 'not a whole number' })).toContainText('mended');
  await expect(report.locator('summary', { hasText: 'before its start' })).toContainText(/accepted.*still there/);

  await page.goto(pathToFileURL(sent).href);
  await expect(page.locator('body')).toContainText('Agreed in ticket 7');
  await expectAccessible(page);
});
