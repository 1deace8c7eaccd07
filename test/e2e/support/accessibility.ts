import { AxeBuilder } from '@axe-core/playwright';
import { expect } from './base.ts';

/** Only colours differ between the themes, so the dark one needs only the rules about them. */
export async function expectAccessible(page, place) {
  await expect(page.getByText('Loading…')).toHaveCount(0);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
    if (colorScheme === 'dark') axe.withRules(['color-contrast', 'link-in-text-block']);
    const serious = (await axe.analyze()).violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
    expect.soft(serious, `${place}, ${colorScheme}`).toEqual([]);
  }
}
