import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { offlineArguments } from '../../../scripts/offline-viewer.ts';
import { root } from '../../../scripts/project.ts';
import { test as base, expect } from './app.ts';

/** Lets electron-builder pack the app around an empty file for Electron, and unpacks what it put in the archive. */
async function stageApp(folder) {
  const { Arch, build, Platform } = await import('electron-builder');
  const electronDist = join(folder, 'electron');
  mkdirSync(join(electronDist, 'resources'), { recursive: true });
  writeFileSync(join(electronDist, 'electron'), '');
  await build({
    projectDir: root,
    targets: Platform.LINUX.createTarget('dir', Arch.x64),
    // An empty file has no fuses.
    config: { electronDist, electronFuses: null, directories: { output: join(folder, 'out') } },
  });
  extractAll(join(folder, 'out/linux-unpacked/resources/app.asar'), join(folder, 'app'));
  return join(folder, 'app');
}

/** Runs in the page: the built preload, with what a sandboxed preload is given. */
function runPreload(code) {
  const listeners = new Map();
  window.fromMain = ({ channel, command }) => listeners.get(channel)({}, command);
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => Reflect.set(window, name, api) },
    ipcRenderer: {
      on: (channel, listener) => listeners.set(channel, listener),
      invoke: (_channel, ...rest) => window.toMain(rest),
    },
    webUtils: { getPathForFile: () => '' },
  };
  code((name) => {
    if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}.`);
    return electron;
  });
}

function launch(staged, args, env) {
  const child = fork(join(import.meta.dirname, 'run-on-stand-in.ts'), args, {
    cwd: staged,
    execArgv: [],
    serialization: 'advanced',
    env: { ...process.env, ...env, STAND_IN_APP: staged, DATEX_RENDERER_DIR: '' },
  });
  const messages = [];
  child.on('message', (message) => messages.push(message));
  const all = (event) => messages.filter((message) => message.event === event).map(({ data }) => data);
  const arrival = async (matches) => {
    await expect.poll(() => messages.some(matches), { intervals: [20] }).toBe(true);
    return messages.findLast(matches);
  };
  let calls = 0;
  return {
    child,
    exited: once(child, 'exit').then(([status]) => status),
    /** Everything of one kind that the stand-in has reported. */
    all,
    latest: async (event) => (await arrival((message) => message.event === event)).data,
    /** Works one of the stand-in's controls. */
    async do(name, ...parameters) {
      const id = ++calls;
      child.send({ id, name, parameters });
      const { result, error } = await arrival((message) => message.id === id);
      if (error) throw new Error(error);
      return result;
    },
  };
}

async function showInPage(desktop, page) {
  const { preload } = (await desktop.latest('window')).webPreferences;
  const address = await desktop.latest('load');
  await page.exposeFunction('toMain', (parameters) => desktop.do('invoke', address, ...parameters));
  await page.addInitScript(`(${runPreload})((require) => {${readFileSync(preload, 'utf8')}\n})`);
  desktop.child.on(
    'message',
    ({ event, data }) => event === 'send' && page.evaluate((sent) => window.fromMain(sent), data),
  );
  await page.goto((await desktop.latest('scheme')).url);
  await desktop.do('finishLoading');
}

/** `startDesktop()` runs what the installers would pack, with no node_modules in reach, on a stand-in for Electron. */
export const test = base.extend({
  staged: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), 'datex-staged-'));
      await use(await stageApp(folder));
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  startDesktop: async ({ staged, scratch, page }, use) => {
    const dataDir = join(scratch, 'data');
    const offline = await offlineArguments(dataDir);
    const started = [];
    await use(async ({ args = [], env = {}, beforeReady } = {}) => {
      const desktop = { ...launch(staged, [...offline, ...args], env), dataDir };
      started.push(desktop);
      await desktop.latest('loaded');
      await beforeReady?.(desktop);
      if (!env.STAND_IN_SECOND_INSTANCE) desktop.child.send({ name: 'becomeReady', parameters: [] });
      return {
        ...desktop,
        show: () => showInPage(desktop, page),
        api: async (path, method = 'GET', json = undefined) => {
          const request = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(json) };
          return fetch(new URL(path, (await desktop.latest('scheme')).url), request);
        },
      };
    });
    for (const { child } of started) child.kill('SIGKILL');
    await Promise.all(started.map(({ exited }) => exited));
  },
});

export { expect };
