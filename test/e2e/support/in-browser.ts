import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { offlineArguments, startViewer } from '../../../scripts/offline-viewer.ts';
import { root } from '../../../scripts/project.ts';
import { test as base, schemasOf } from './base.ts';
import { watchForFaults } from './faults.ts';

const CLI = join(root, 'electron/hosts/cli/main.ts');

/** The `app` of app.ts, as `serve` and a page of Chromium. */
export const test = base.extend({
  permissions: ['clipboard-read', 'clipboard-write'],

  app: async ({ page, context, faults, scratch, viewer }, use) => {
    watchForFaults(context, faults);
    const dataDir = join(scratch, 'data');
    const offline = await offlineArguments(dataDir, schemasOf(viewer));
    const host = await startViewer(process.execPath, [CLI, 'serve', ...offline, ...(viewer.demo ? ['--demo'] : [])]);
    await use({
      isDesktop: false,
      dataDir,
      api: host.api,
      open: (hash = '') => page.goto(host.url + hash),
      clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
      async choose(paths, action) {
        const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
        await chooser.setFiles(paths);
      },
      async save(action) {
        const [download] = await Promise.all([page.waitForEvent('download'), action()]);
        return readFileSync(await download.path());
      },
    });
    await host.stop();
  },
});
