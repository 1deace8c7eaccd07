import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect, schemasOf } from './base.ts';

/** The `app` of app.ts, as the desktop app and its window. */
export const test = base.extend({
  desktop: async ({ startWindow, scratch, viewer }, use) => {
    const dataDir = join(scratch, 'data');
    mkdirSync(dataDir);
    if (!viewer.demo) writeFileSync(join(dataDir, 'demo.json'), '{"shown":true}');
    await use(await startWindow({ dataDir, schemas: schemasOf(viewer) }));
  },

  // Blank until `app.open`, as a browser's page is, so that a test can set up its data and its clock first.
  page: async ({ desktop: { page }, viewport }, use) => {
    await page.getByRole('navigation', { name: 'Views' }).waitFor();
    await page.goto('about:blank');
    await page.setViewportSize(viewport);
    await use(page);
  },

  app: ({ desktop: { electron, dataDir, api, answerPickers }, page, scratch }, use) =>
    use({
      isDesktop: true,
      dataDir,
      api,
      open: (hash = '') => page.goto(`datex://viewer/${hash}`),
      clipboard: () => electron.evaluate(({ clipboard }) => clipboard.readText()),
      async choose(paths, action) {
        await answerPickers(...[paths].flat());
        await action();
      },
      async save(action) {
        const path = join(mkdtempSync(join(scratch, 'saved-')), 'file');
        await answerPickers(path);
        await action();
        // The file gets its name only once it is whole.
        await expect.poll(() => existsSync(path), { intervals: [50] }).toBe(true);
        return readFileSync(path);
      },
    }),
});
