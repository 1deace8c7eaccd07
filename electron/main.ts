import { mkdirSync } from 'node:fs';
import { app, dialog } from 'electron';
import { browserDataOf } from './hosts/desktop/browser-data.ts';
import { startDesktop } from './hosts/desktop/desktop.ts';
import { chooseKeyRing } from './hosts/desktop/key-store.ts';
import { decodeLaunchPaths, encodeLaunchPaths, readLaunch } from './hosts/desktop/launch.ts';
import { registerScheme } from './hosts/desktop/scheme.ts';
import { createMainWindow } from './hosts/desktop/window.ts';
import { openLog } from './platform/log.ts';
import { PRODUCT_NAME } from './platform/product.ts';

const launch = readLaunch(process.argv.slice(1), process.defaultApp);
const log = openLog(launch.dataDir);

function failToStart(error: unknown): void {
  log.error('The app could not start.', error);
  dialog.showErrorBox(`${PRODUCT_NAME} could not start`, `${(error as Error).message}\n\nThe log is ${log.path}.`);
  app.exit(2);
}

/** All of this must happen before Electron is ready. */
function start(): void {
  mkdirSync(launch.dataDir, { recursive: true });
  const { folder, isDataWritable } = browserDataOf(launch.dataDir);
  app.setPath('userData', launch.dataDir);
  app.setPath('sessionData', folder);

  // The first instance gets the paths as data, because Chromium reorders and adds to the arguments.
  // Where the lock's file cannot be made, a refusal does not mean that another instance runs.
  if (!app.requestSingleInstanceLock(encodeLaunchPaths(launch.paths)) && isDataWritable) {
    app.quit();
    return;
  }
  registerScheme();
  chooseKeyRing();
  const window = createMainWindow(launch.dataDir, log);
  window.openPaths(launch.paths);
  app.on('second-instance', (_event, _argv, _folder, data) => {
    window.show();
    window.openPaths(decodeLaunchPaths(data));
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    window.openPaths([path]);
  });
  process.on('uncaughtExceptionMonitor', (error) => log.error('Unexpected error.', error));

  // No top-level await: Electron becomes ready only after this module has finished.
  app
    .whenReady()
    .then(() => startDesktop(launch, window))
    .catch(failToStart);
}

try {
  start();
} catch (error) {
  failToStart(error);
}
