import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFiles, writeTable, zipOf } from '../support/location-table.ts';
import { expect, test } from './support/app.ts';

test('imports a location table as a zip or a folder, says why another file is none, and removes it', async ({
  app,
  page,
  scratch,
}) => {
  async function choose(button, path) {
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: button }).click();
    await (await chooser).setFiles(path);
  }
  const row = page.getByRole('table', { name: 'Location tables' }).getByRole('row', { name: /Lowland/ });
  await app.open('#/settings?section=locations');

  writeFileSync(join(scratch, 'part.zip'), await zipOf(tableFiles().slice(1)));
  await choose('Import a zip…', join(scratch, 'part.zip'));
  await expect(page.getByText('part.zip lacks COUNTRIES.DAT')).toBeVisible();

  await choose('Import a folder…', writeTable(join(scratch, 'table')));
  await expect(row).toContainText('2.1');
  await expect(page.getByText('part.zip lacks')).toBeHidden();

  await row.getByRole('button', { name: /^Remove/ }).click();
  await page.getByRole('button', { name: 'Remove', exact: true }).click();
  await expect(page.getByText('No location table yet')).toBeVisible();
});
