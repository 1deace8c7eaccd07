import { setTimeout as wait } from 'node:timers/promises';
import { app, BrowserWindow, nativeTheme, powerMonitor, session } from 'electron';
import { type Services, startServices } from '../../app/services.ts';
import { APP_ID, PRODUCT_NAME, PRODUCT_VERSION } from '../../platform/product.ts';
import { createSite } from '../site.ts';
import { answerCalls, desktopCalls } from './calls.ts';
import { keyStoreCipher } from './key-store.ts';
import type { Launch } from './launch.ts';
import { offerContextMenu, setApplicationMenu } from './menu.ts';
import { createNotifier } from './notifications.ts';
import { delayQuitForExports, pendingSaves } from './saves.ts';
import { serveOnScheme } from './scheme.ts';
import { createTray } from './tray.ts';
import type { MainWindow } from './window.ts';

const QUIT_TIMEOUT_MS = 15_000;

function restrictSession(): void {
  // Else Chromium downloads a dictionary, whether or not a window checks spelling.
  session.defaultSession.setSpellCheckerLanguages([]);
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isAllowed(permission)));
}

function followSettings({ settings, events }: Services, showTray: (wanted: boolean) => void): void {
  function apply(): void {
    nativeTheme.themeSource = settings.get().theme;
    showTray(settings.get().keepInTray);
  }
  apply();
  events.listen(({ topic }) => topic === 'settings' && apply());
}

/**
 * A file that is being saved is finished. Other work in flight gets a moment: what it leaves undone is archived, and
 * applied at the next start.
 */
function closeAtQuit(services: Services): void {
  let closing = false;
  app.on('will-quit', (event) => {
    event.preventDefault();
    if (closing) return;
    const saves = pendingSaves();
    // The user may have opened the window again meanwhile.
    if (saves) return void saves.then(() => setImmediate(() => BrowserWindow.getAllWindows().length || app.quit()));
    closing = true;
    Promise.race([services.close(), wait(QUIT_TIMEOUT_MS)])
      .catch((error) => services.log.error('The app did not close cleanly.', error))
      .then(() => app.exit(0));
  });
}

/** Starts the services and joins them to the window, the menu, the tray and the system. */
export async function startDesktop({ dataDir, schemas, locations }: Launch, window: MainWindow): Promise<void> {
  if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath);
  restrictSession();
  const services = await startServices({
    dataDir,
    schemas,
    locations,
    demo: 'first-start',
    catchUpInBackground: true,
    cipher: keyStoreCipher,
  });
  const { settings, exchange, alerts, log } = services;
  log.info(`${PRODUCT_NAME} ${PRODUCT_VERSION} started on Electron ${process.versions.electron}.`);
  closeAtQuit(services);

  const endRequests = serveOnScheme(delayQuitForExports(createSite(services.app)));
  const calls = desktopCalls(services.app, dataDir, log.path);
  const pollAll = (): void => void exchange.pollAll().catch((error) => log.error('Polling failed.', error));
  answerCalls(calls);
  setApplicationMenu(window, calls, pollAll);
  followSettings(services, createTray(window.show, pollAll));
  const notify = createNotifier(log);
  alerts.raised.listen((alert) => notify(alert, settings.get().alertSound, () => window.navigate(alert.hash)));
  powerMonitor.on('resume', () => exchange.wake());

  app.on('web-contents-created', (_event, contents) => offerContextMenu(contents));
  app.on('activate', window.show);
  app.on('window-all-closed', () => {
    endRequests();
    if (!settings.get().keepInTray && process.platform !== 'darwin') app.quit();
  });
  window.enable();
}
