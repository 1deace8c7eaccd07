import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { offlineArguments } from '../../../scripts/offline-viewer.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { startDisplay } from './display.ts';
import { hasWindow, launchElectron, spawnElectron } from './electron.ts';
import { watchForFaults } from './faults.ts';

/** Skips the running test where there is no Electron, or fails it if REQUIRE_ELECTRON is set. */
export function needElectron() {
  if (!hasWindow && process.env.REQUIRE_ELECTRON)
    throw new Error('REQUIRE_ELECTRON is set, but Electron’s binary or a display is missing.');
  base.skip(!hasWindow, 'Needs Electron’s binary and a display.');
}

export const schemasOf = (viewer) => viewer.schemas ?? (hasCorpus ? corpus('schemas') : undefined);

export const test = base.extend({
  /** See app.ts. */
  viewer: [{}, { option: true }],

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  scratch: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'datex-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  },

  /** What went wrong on the pages. The test fails unless it ends empty. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  faults: async ({}, use) => {
    const faults = [];
    await use(faults);
    expect(faults).toEqual([]);
  },

  /** Sets DISPLAY for the worker and for what it starts. */
  display: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const stop = hasWindow ? await startDisplay() : undefined;
      await use(process.env.DISPLAY);
      await stop?.();
    },
    { scope: 'worker' },
  ],

  /**
   * `await startWindow({ args, env, dataDir, schemas })` starts the built app in Electron, with no base map and no
   * schema download. It gives what `launchElectron` does, and `page`, `dataDir` and `startAgain(args, { env, cwd })`,
   * a second start on the same folder that gives its exit status. Calls within a test share one data folder unless given
   * another. `wait: false` waits for neither page nor services. Without Electron, the call skips the test.
   */
  startWindow: async ({ scratch, faults, locale, timezoneId, display: _ }, use) => {
    const started = [];
    await use(async ({ args = [], dataDir = join(scratch, 'data'), schemas, wait = true, ...options } = {}) => {
      needElectron();
      const offline = await offlineArguments(dataDir, schemas);
      const running = await launchElectron([...offline, ...args], { locale, timezoneId, ...options });
      started.push(running);
      watchForFaults(running.electron.context(), faults);
      const page = wait ? await running.electron.firstWindow() : undefined;
      if (wait) await running.ready();
      function startAgain(otherArgs = [], { env = options.env, cwd } = {}) {
        const other = spawnElectron([...offline, ...otherArgs], { env, cwd });
        started.push(other);
        return other.exited;
      }
      return { ...running, page, dataDir, startAgain };
    });
    await Promise.all(started.map(end));
  },
});

/** By force, because a test may leave a question open that would hold up a quit. */
async function end({ child, exited }) {
  const isRunning = child.exitCode === null && child.signalCode === null;
  if (isRunning && process.platform === 'win32') spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  else if (isRunning) process.kill(-child.pid, 'SIGKILL');
  await exited;
}

export { expect };
