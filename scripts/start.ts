import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { electronPackage, findElectron, hasDisplay, sandboxArguments } from './electron-binary.ts';
import { buildOrExit, root } from './project.ts';

const DOWNLOAD_SECONDS = 180;
const GIVES_UP_WITHIN_MS = 10_000;

const parameters = process.argv.slice(2);

function downloadElectron(): string | undefined {
  console.error('Downloading Electron…');
  spawnSync(process.execPath, [join(electronPackage, 'install.js')], { timeout: DOWNLOAD_SECONDS * 1000 });
  return findElectron();
}

/** Tells whether it ran. A Linux that lacks Electron's libraries or forbids its sandbox ends it at once. */
function runElectron(binary: string): Promise<boolean> {
  // Editors built on Electron leave this set in their terminals, and it would turn the app into plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const started = Date.now();
  const child = spawn(binary, [root, ...sandboxArguments(), ...parameters], { stdio: 'inherit', env });
  const stop = (): void => void child.kill();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  return new Promise<boolean>((resolve) => {
    child.on('error', () => resolve(false));
    child.on('exit', (status) => resolve(status === 0 || child.killed || Date.now() - started > GIVES_UP_WITHIN_MS));
  }).finally(() => process.off('SIGINT', stop).off('SIGTERM', stop));
}

/** Gives the reason where the window cannot be had. */
async function openWindow(): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display for a window';
  if (parameters.some((parameter) => /^--(port|demo|config|at|open)\b/.test(parameter)))
    return 'The window has no such option';
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override && !findElectron()) return `ELECTRON_OVERRIDE_DIST_PATH names ${override}, which holds no Electron`;
  const binary = findElectron() ?? downloadElectron();
  if (!binary) return 'Electron could not be downloaded';
  return (await runElectron(binary)) ? undefined : 'Electron could not start here';
}

buildOrExit();
const obstacle = await openWindow();
if (obstacle) {
  console.error(`${obstacle}, so the viewer is served to your browser.`);
  process.argv.splice(2, 0, 'serve', '--first-start-demo', ...(hasDisplay() ? ['--open'] : []));
  await import(new URL('../dist/main/cli.js', import.meta.url).href);
}
