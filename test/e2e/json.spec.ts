import { payloadJson, situationJson } from '../support/feeds-json.ts';
import { expect, test } from './support/app.ts';

const far = { locPointLocation: { coordinatesForDisplay: { latitude: 152.1, longitude: 5.1 } } };
const oneLine = JSON.stringify(payloadJson([situationJson('a'), situationJson('b', { locationReference: far })]));

test('a message in JSON is indented and coloured, and leads to its finding and its record', async ({ app, page }) => {
  const response = await app.api('/api/files/upload?name=feed.json&supplier=Test', { method: 'POST', body: oneLine });
  await app.open(`#/messages?message=${(await response.json())[0].messages[0].id}`);
  const text = page.getByRole('textbox', { name: 'JSON of the message' });
  await expect(text.locator('.cm-line').nth(1)).toHaveText('  "payload": {');
  await expect(text.locator('.xml-tag').first()).toHaveText('"payload"');

  await page
    .getByRole('region', { name: 'Findings' })
    .getByRole('button', { name: /152\.1/ })
    .click();
  await expect(page.getByRole('region', { name: 'Cursor' })).toContainText(
    '/payload/situation[2]/situationRecord/locationReference/coordinatesForDisplay',
  );

  await page.getByRole('button', { name: 'Show record' }).click();
  await page.getByRole('tab', { name: 'Fields' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('152.1');
  await page.getByRole('tab', { name: 'JSON' }).click();
  await expect(page.getByRole('textbox', { name: 'JSON' })).toContainText('"idG": "b-1"');
});

test('the scratch pad indents JSON, and names its faults', async ({ app, page }) => {
  await app.open('#/scratch');
  const pad = page.getByRole('textbox', { name: 'Message to validate' });
  await pad.click();
  await page.keyboard.insertText(oneLine.replace('"TEST"', '"TEST",'));
  await expect(page.getByRole('region', { name: 'Findings' })).toContainText('Remove the comma');
  await page.getByRole('button', { name: 'Indent' }).click();
  await expect(pad.locator('.cm-line').nth(1)).toHaveText('  "payload": {');
});
