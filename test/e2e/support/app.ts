import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { offlineArguments, startViewer } from '../../../scripts/offline-viewer.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';

const CLI = join(import.meta.dirname, '../../../electron/cli/main.ts');

/** Collects what must never happen on a page: an uncaught error, a breach of its policy, a request to another host. */
async function watchForFaults(context) {
  const faults = [];
  context.on('weberror', (report) => faults.push(report.error().stack));
  await context.exposeFunction('reportViolation', (text) => faults.push(`CSP violation: ${text}`));
  await context.addInitScript(() =>
    document.addEventListener('securitypolicyviolation', (event) =>
      window.reportViolation(`${event.violatedDirective} blocked ${event.blockedURI} in ${event.sourceFile}`),
    ),
  );
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith('http') && hostname !== '127.0.0.1') faults.push(`Request to ${request.url()}`);
  });
  return faults;
}

/**
 * `app` is `serve` on a scratch folder, with no base map and no schema download:
 * `app.open('#/messages')`, `app.api('/api/…', { json })`, `app.restart()`, `app.url`, `app.dataDir`.
 * Choose its arguments with `test.use({ serve: { args: ['--demo'], schemas: folder } })`.
 */
export const test = base.extend({
  serve: [{}, { option: true }],

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  scratch: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'datex-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  },

  context: async ({ context }, use) => {
    const faults = await watchForFaults(context);
    await use(context);
    expect(faults).toEqual([]);
  },

  app: async ({ page, scratch, serve }, use) => {
    const dataDir = join(scratch, 'data');
    const offline = await offlineArguments(dataDir, serve.schemas ?? (hasCorpus ? corpus('schemas') : undefined));
    const start = () => startViewer(process.execPath, [CLI, 'serve', ...offline, ...(serve.args ?? [])]);
    let viewer = await start();
    await use({
      dataDir,
      get url() {
        return viewer.url;
      },
      api: (path, init) => viewer.api(path, init),
      open: (hash = '') => page.goto(viewer.url + hash),
      async restart() {
        await page.goto('about:blank');
        await viewer.stop();
        viewer = await start();
      },
    });
    await viewer.stop();
  },
});

export { expect };
