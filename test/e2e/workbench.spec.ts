import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import AxeBuilder from '@axe-core/playwright';
import { publication, record, situation } from '../support/feeds.ts';
import { expect, test } from './support/app.ts';

test.use({ viewer: { schemas: join(import.meta.dirname, '../fixtures/workbench/defined.xsd') } });

const MARKUP = '<img src=x onerror=alert(1)><script>alert(2)</script>';
const ESCAPED = MARKUP.replaceAll('<', '&lt;');
const oneLine = (xml) => xml.replaceAll('\n', '');
const misspelt = (xml) => xml.replace('>certain<', '>certian<');
const columnOf = (xml, words) => [...xml.slice(0, xml.indexOf(words))].length + 1;

const region = (page, name) => page.getByRole('region', { name, exact: true });

async function expectSelected(page, text) {
  // A plain focus scrolls to the top. A hover would then scroll back, and point at text that the editor redraws.
  await page.locator('.cm-content').evaluate((content) => content.focus({ preventScroll: true }));
  await expect.poll(() => page.evaluate(() => getSelection().toString())).toBe(text);
}

async function upload(app, body) {
  const response = await app.api('/api/files/upload?name=feed.xml&supplier=Test', { method: 'POST', body });
  return (await response.json())[0].messages[0].id;
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name, { type: 'text/xml' }));
      return transfer;
    },
    [name, text],
  );
  for (const type of ['dragenter', 'dragover', 'drop']) await page.dispatchEvent('main', type, { dataTransfer });
}

async function save(app, page, menu, item) {
  await page.getByRole('button', { name: menu, exact: true }).click();
  return String(await app.save(() => page.getByRole('menuitem', { name: item }).first().click()));
}

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('a tester goes from a faulty file to its report, and its markup stays text', async ({ app, page, scratch }) => {
  const hostile = (options) => record(ESCAPED, { comment: `😀 ${ESCAPED}`, ...options });
  const sound = oneLine(publication([situation('a', hostile()), situation('gone')]));
  const faulty = oneLine(
    publication([
      situation('a', hostile({ version: '2', severity: 'high' })),
      misspelt(situation('b', record(`b${ESCAPED}`, { version: ESCAPED }))),
    ]),
  );
  const injected = () => page.locator('img[src=x], script:text("alert")').count();

  await app.open('#/messages');
  await expect(page.getByText('No messages yet')).toBeVisible();
  for (const [name, xml] of Object.entries({ 'sound.xml': sound, 'faulty.xml': faulty })) {
    await drop(page, name, xml);
    await expect(page.getByRole('heading', { name })).toBeVisible();
  }

  const finding = region(page, 'Findings').getByRole('button', { name: /certian/ });
  await expect(finding).toContainText(`b${MARKUP}`);
  for (const form of ['As received', 'Indented']) {
    await page.getByRole('radio', { name: form }).click();
    await finding.click();
    await expect(region(page, 'Cursor')).toContainText(
      `Line 1, column ${columnOf(faulty, '<probabilityOfOccurrence>certian')}`,
    );
    await expect(region(page, 'Cursor')).toContainText('/situation[2]/situationRecord/probabilityOfOccurrence');
    await expectSelected(page, '<probabilityOfOccurrence>');
  }
  await expect(region(page, 'Definition')).toContainText('How sure the supplier is. <b>Not bold.</b>');
  await page.locator('.cm-lintRange-error').last().hover();
  await expect(page.locator('.cm-tooltip-hover')).toContainText('How sure the supplier is. <b>Not bold.</b>');
  await page.locator('.cm-lintRange', { hasText: 'onerror' }).last().hover();
  await expect(page.locator('.cm-tooltip-hover')).toContainText('<img src=x');
  expect(await injected()).toBe(0);
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Compare' }).click();
  await page.getByRole('combobox', { name: 'Message to compare with' }).selectOption({ index: 1 });
  await expect(page.getByText(/1 added\s*1 removed\s*1 changed/)).toBeVisible();
  await expect(page.getByRole('option', { name: /changed/ })).toContainText(MARKUP);
  await page.getByRole('option', { name: /changed/ }).click();
  await expect(page.getByRole('row', { name: /severity/ })).toContainText('absenthigh');
  await page.getByRole('tabpanel').getByRole('radio', { name: 'XML' }).click();
  await expect(page.locator('.cm-changedLine', { hasText: '<severity>high' })).toBeVisible();
  expect(await injected()).toBe(0);

  const report = join(scratch, 'report.html');
  writeFileSync(report, await save(app, page, 'Save report', /HTML/));
  await page.goto(pathToFileURL(report).href);
  await expect(page.locator('body')).toContainText('certian');
  await expect(page.locator('body')).toContainText(`b${MARKUP}`);
  expect(await injected()).toBe(0);
});

test('a long message is opened at a finding, and searched, a page at a time', async ({ app, page }) => {
  const padded = (n) =>
    situation(`s${n}`, record(`r${n}`, { comment: `${n % 500 ? '' : 'Needle '}${'hay '.repeat(1200)}` }));
  const situations = [...Array.from({ length: 1600 }, (_, n) => padded(n)), misspelt(situation('last'))];
  const xml = publication(situations).replaceAll('\n', '\r\n');
  const lineOf = (index) => xml.slice(0, index).split('\n').length;
  const line = lineOf(xml.indexOf('certian'));
  const fetched = [];
  page.on('request', (request) => fetched.push(...(request.url().match(/pages\/\d+/) ?? [])));

  await app.open(`#/messages?message=${await upload(app, xml)}&line=${line}&column=1`);
  await expect(region(page, 'Cursor')).toContainText('/situation[1601]/situationRecord/probabilityOfOccurrence');
  await expect(page.locator('.cm-lineNumbers').getByText(String(line), { exact: true }).last()).toBeInViewport();
  await expect(page.locator('.cm-lintRange-error').first()).toBeInViewport();
  expect(fetched).toEqual([expect.stringMatching(/pages\/[1-9]/)]);

  const search = page.getByRole('searchbox', { name: 'Search the XML' });
  await search.fill('needle');
  await expect(page.getByText('1 of 4', { exact: true })).toBeVisible();
  await expect(region(page, 'Cursor')).toContainText(`Line ${lineOf(xml.indexOf('Needle'))},`);
  await search.press('Shift+Enter');
  await expect(region(page, 'Cursor')).toContainText(`Line ${lineOf(xml.lastIndexOf('Needle'))},`);
  await expectSelected(page, 'Needle');
});

test('a finding deep in a long line stays in sight when it is shown as received', async ({ app, page }) => {
  const situations = Array.from({ length: 1500 }, (_, n) => (n === 1490 ? misspelt : String)(situation(`s${n}`)));
  await app.open(`#/messages?message=${await upload(app, oneLine(publication(situations)))}`);
  await region(page, 'Findings')
    .getByRole('button', { name: /certian/ })
    .click();
  await page.getByRole('radio', { name: 'As received' }).click();
  await expect(page.locator('.cm-line')).toHaveCount(1);
  await expect(page.locator('.cm-lintRange-error').first()).toBeInViewport();
});

test('a message is outlined, folded, pinned and exported, and leads to its record', async ({ app, page, scratch }) => {
  const xml = publication([situation('a'), situation('b')]);
  await upload(app, xml);
  await app.open('#/messages');
  await page.getByTitle('Fold', { exact: true }).first().click();
  await expect(page.locator('.cm-content')).not.toContainText('b-1');
  await page.getByRole('tab', { name: 'Outline' }).click();
  await page.getByRole('option', { name: 'Accident b-1' }).click();
  await expect(page.locator('.cm-content')).toContainText('b-1');

  await page.getByRole('button', { name: 'Pin', exact: true }).click();
  await expect(page.getByRole('img', { name: 'Pinned' })).toBeVisible();
  expect(await save(app, page, 'Export', 'As a file')).toBe(xml);

  const folder = join(scratch, 'exported');
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const toFolder = () => page.getByRole('menuitem', { name: 'To a folder…' }).last().click();
  if (app.isDesktop) await app.choose(folder, toFolder);
  else {
    await toFolder();
    await page.getByRole('textbox', { name: 'Folder' }).fill(folder);
    await page.keyboard.press('Enter');
  }
  await expect(page.getByText('Exported 1 message')).toBeVisible();
  expect(readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.xml'))).toHaveLength(1);

  await page.getByRole('button', { name: 'Show record' }).click();
  await expect(page).toHaveURL(/situations\?record=\d+/);
});

test('the scratch pad judges as one types, and links to the dictionary', async ({ app, page }) => {
  await app.open('#/scratch');
  await page.getByRole('textbox', { name: 'Message to validate' }).click();
  await page.keyboard.type('<a>');
  await expect(page.getByRole('textbox', { name: 'Message to validate' })).toHaveText('<a></a>');
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(misspelt(publication([situation('a')])));
  await region(page, 'Findings')
    .getByRole('button', { name: /certian/ })
    .click();
  await page.getByRole('textbox', { name: 'Message to validate' }).press('ArrowRight');
  for (const _ of 'certian') await page.keyboard.press('Delete');
  await page.keyboard.type('certain');
  await expect(page.getByText('Valid', { exact: true })).toBeVisible();

  await page.keyboard.press('ArrowLeft');
  await region(page, 'Definition').getByRole('link', { name: 'certain' }).click();
  await expect(page.getByRole('heading', { name: 'ProbabilityEnum' })).toBeVisible();
  await page.getByRole('searchbox', { name: 'Search names and definitions' }).fill('crash');
  await expect(page.getByRole('listbox', { name: 'Dictionary entries' }).getByRole('option')).toHaveText([/^Accident/]);
});

test('feed health shows what the messages held', async ({ app, page }) => {
  await upload(app, publication([situation('a')]));
  await upload(app, misspelt(publication(['a', 'b', 'c'].map((id) => situation(id)))));
  await app.open('#/health');
  await expect(page.getByText('No supplier to chart')).toBeVisible();
  const [{ id }] = await (await app.api('/api/recordings')).json();
  await app.open(`#/health?supplier=${id}`);
  await expect(page.getByRole('figure', { name: /Records in a message/ })).toContainText(
    'mean of 2 publications, 1 to 3',
  );
  await expect(page.getByRole('row', { name: /^schema/ })).toContainText('1 of 2');
});
