import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { _electron, expect } from '@playwright/test';
import { findElectron } from '../../../scripts/electron-binary.ts';
import { root } from '../../../scripts/project.ts';
import { canShowWindows } from './display.ts';

// Ubuntu allows Chromium's sandbox only to an installed program, and no system allows it to root.
const SANDBOX = process.platform === 'linux' ? ['--no-sandbox'] : [];
const SWITCHES = [...SANDBOX, '--disable-gpu', '--disable-background-networking'];

export const hasWindow = Boolean(findElectron()) && canShowWindows();

/** A variable that `env` gives as undefined is left out. */
const environment = (env) =>
  Object.fromEntries(
    Object.entries({ ...process.env, ELECTRON_RUN_AS_NODE: undefined, ...env }).filter(([, set]) => set !== undefined),
  );

/** Starts the app as a user does, with nothing attached. `preload` runs first in the main process. `exited` gives the exit status. */
export function spawnElectron(args, { env, cwd, preload } = {}) {
  const child = spawn(findElectron(), [...(preload ? ['--require', preload] : []), root, ...SWITCHES, ...args], {
    cwd,
    env: environment(env),
    stdio: 'ignore',
    detached: process.platform !== 'win32',
  });
  return { child, exited: once(child, 'exit').then(([status]) => status) };
}

/** Runs in the main process. */
async function fetchOnScheme({ net }, { path, body, ...init }) {
  const response = await net.fetch(new URL(path, 'datex://viewer/').href, {
    ...init,
    body: body && Buffer.from(body, 'base64'),
  });
  const content = Buffer.from(await response.arrayBuffer()).toString('base64');
  return { status: response.status, headers: [...response.headers], content };
}

async function callApi(electron, path, { json, ...init } = {}) {
  const given = json === undefined ? init.body : JSON.stringify(json);
  const { content, ...answer } = await electron.evaluate(fetchOnScheme, {
    path,
    method: init.method ?? (json === undefined ? 'GET' : 'POST'),
    headers: { ...(json === undefined ? {} : { 'content-type': 'application/json' }), ...init.headers },
    body: given && Buffer.from(given).toString('base64'),
  });
  return new Response(content ? Buffer.from(content, 'base64') : null, answer);
}

/** Runs in the main process. */
function stubPickers({ dialog }, paths) {
  const canceled = paths.length === 0;
  const answering =
    (answer) =>
    async (...parameters) => {
      globalThis.lastPicker = parameters.at(-1);
      return answer;
    };
  dialog.showOpenDialog = answering({ canceled, filePaths: paths });
  dialog.showSaveDialog = answering({ canceled, filePath: paths[0] ?? '' });
}

/** Runs in the main process. */
function clickMenuItem({ Menu, BrowserWindow }, label) {
  const flatten = (menu) => (menu?.items ?? []).flatMap((item) => [item, ...flatten(item.submenu)]);
  const item = flatten(Menu.getApplicationMenu()).find((entry) => entry.label.replace('&', '') === label);
  if (!item) throw new Error(`The menu has no item "${label}".`);
  const [window] = BrowserWindow.getAllWindows();
  item.click(undefined, window, window?.webContents);
}

/** Starts the built app in Electron, under Playwright's control. `beforeReady(electron)` runs before it has a window. */
export async function launchElectron(args, { env, beforeReady, ...options } = {}) {
  const electron = await _electron.launch({
    executablePath: findElectron(),
    args: ['--require', join(import.meta.dirname, 'hold-start.cjs'), root, ...SWITCHES, ...args],
    env: environment(env),
    ...options,
  });
  const child = electron.process();
  const exited = once(child, 'exit').then(([status]) => status);
  await beforeReady?.(electron);
  await electron.evaluate(() => globalThis.releaseStart());
  return {
    electron,
    child,
    /** Gives the exit status. */
    exited,
    /** Calls the API, with or without a window. `json` is sent as the body. */
    api: (path, init) => callApi(electron, path, init),
    /** Waits until the services answer. */
    ready: () =>
      expect(async () => expect((await callApi(electron, '/api/settings')).status).toBe(200)).toPass({
        intervals: [50],
        timeout: 60_000,
      }),
    /** Has every native picker answer with these paths. With none, it is cancelled. */
    answerPickers: (...paths) => electron.evaluate(stubPickers, paths),
    /** The options of the picker that was last shown. */
    lastPicker: () => electron.evaluate(() => globalThis.lastPicker),
    clickMenu: (label) => electron.evaluate(clickMenuItem, label),
    closeWindow: () =>
      electron.evaluate(({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0].close())),
    /** Gives the exit status. */
    async quit() {
      await electron.close();
      return exited;
    },
  };
}
