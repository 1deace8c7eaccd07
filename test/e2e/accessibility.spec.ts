import { expectAccessible } from './support/accessibility.ts';
import { expect, test } from './support/app.ts';
import { situationsOn } from './support/situations.ts';

test.use({ viewer: { demo: true } });
test.setTimeout(240_000);

test('axe finds nothing serious in the Situations view, light or dark, and severity has a word and a shape', async ({
  app,
  page,
}) => {
  const { rows, details, button } = situationsOn(page);
  await app.open();
  await page.setViewportSize({ width: 1280, height: 2000 });
  const shapes = new Set();
  for (const word of ['High', 'Medium', 'Low']) {
    const row = rows.filter({ has: page.getByText(word, { exact: true }) }).first();
    shapes.add(await row.locator('.symbol-shape').getAttribute('d'));
  }
  expect(shapes.size).toBe(3);

  await page.setViewportSize({ width: 1280, height: 720 });
  await rows.first().click();
  await expect(details.getByText('Received', { exact: true })).toBeAttached();
  await button(/^Severity/).click();
  await expectAccessible(page, 'Summary and a filter');
  await page.keyboard.press('Escape');

  await page.keyboard.press(']');
  const popovers = { Fields: 'Legend', History: 'Go to a moment', XML: /alerts?$/i, Findings: /^Views/ };
  for (const [tab, popover] of Object.entries(popovers)) {
    await details.getByRole('tab', { name: tab }).click();
    await button(popover).click();
    await expectAccessible(page, `${tab} and ${popover}, not live`);
    await page.keyboard.press('Escape');
  }
});

test('axe finds nothing serious in the other views, light or dark', async ({ app, page }) => {
  await app.open();
  await expect(situationsOn(page).rows.first()).toBeVisible();
  const links = await page.getByRole('navigation', { name: 'Views' }).getByRole('link').all();
  for (const link of links.slice(1)) {
    const name = await link.innerText();
    await link.click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
    if (name === 'Messages') {
      await page.getByRole('listbox').getByRole('option').last().click();
      await expect(page.locator('.cm-line').first()).toBeVisible();
    }
    await expectAccessible(page, name);
  }
  await app.open('#/suppliers?add=1');
  await expect(page.getByRole('dialog')).toBeVisible();
  await expectAccessible(page, 'The form for a supplier');
});

test('axe finds nothing serious in any layer, light or dark', async ({ app, page }) => {
  const { rows, details, button } = situationsOn(page);
  const layers = page.getByRole('navigation', { name: 'Layers' }).getByRole('link');
  await app.open();
  await expect(layers).toHaveCount(7);
  for (const link of (await layers.all()).slice(1)) {
    await page.keyboard.press('n');
    await expect(link).toHaveAttribute('aria-current', 'true');
    await rows.first().click();
    await expect(details.getByRole('heading', { name: 'Source' })).toBeAttached();
    await button('Legend').click();
    await expectAccessible(page, await link.innerText());
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toHaveCount(0);
  }
});
