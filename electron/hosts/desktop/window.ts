import { app, BrowserWindow, dialog, nativeTheme, shell, type WebContents } from 'electron';
import { CHANNELS, type DesktopCommand } from '../../../shared/contract/desktop-bridge.ts';
import type { Log } from '../../platform/log.ts';
import { PRODUCT_NAME } from '../../platform/product.ts';
import { preloadPath, resourcePath } from '../../platform/resources.ts';
import { isOwnAddress, START_PAGE } from './scheme.ts';
import { keepWindowSize, readWindowSize } from './window-size.ts';

/** The one window. It may be closed while the app polls on, and comes back when it is needed. */
export interface MainWindow {
  /** Nothing is shown, and commands wait, until the services have started. */
  enable(): void;
  show(): void;
  navigate(hash: string): void;
  openPaths(paths: string[]): void;
  edit(name: 'undo' | 'redo'): void;
}

const CRASH_LOOP_MS = 10_000;

/** Web links go to the user's browser. No other kind is followed: a supplier's data can hold any. */
function refuseNavigation(contents: WebContents, log: Log): void {
  function openOutside(url: string): void {
    if (/^https?:\/\//.test(url)) shell.openExternal(url).catch((error) => log.error('No browser opened.', error));
  }
  contents.setWindowOpenHandler(({ url }) => {
    openOutside(url);
    return { action: 'deny' };
  });
  contents.on('will-navigate', (event) => {
    const isReload = isOwnAddress(event.url) && new URL(event.url).pathname === '/';
    if (isReload) return;
    event.preventDefault();
    openOutside(event.url);
  });
}

/** Reloads the page. After crashes in quick succession it asks first, since the view itself may be the cause. */
function recoverFromCrashes(window: BrowserWindow, log: Log): void {
  let lastCrash = Number.NEGATIVE_INFINITY;

  async function ask(reason: string): Promise<void> {
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      title: PRODUCT_NAME,
      message: 'The window has crashed again.',
      detail: `Polling and receiving go on, and no message is lost. The cause was "${reason}". The log is ${log.path}.`,
      buttons: ['Reopen', 'Quit'],
      cancelId: 0,
    });
    if (response === 1) app.quit();
    else if (!window.isDestroyed()) await window.loadURL(START_PAGE);
  }

  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    log.error(`The window's process ended: ${reason}.`);
    const isRepeated = performance.now() - lastCrash <= CRASH_LOOP_MS;
    // Loading a page within this event would end the whole app.
    setImmediate(() => {
      if (window.isDestroyed()) return;
      if (isRepeated) ask(reason).catch((error) => log.error('The interface did not load.', error));
      else window.reload();
    });
    lastCrash = performance.now();
  });
}

function openWindow(dataDir: string, log: Log): BrowserWindow {
  const { bounds, isMaximized } = readWindowSize(dataDir, log);
  const window = new BrowserWindow({
    title: PRODUCT_NAME,
    icon: resourcePath('icons', 'icon.png'),
    width: 1440,
    height: 900,
    ...bounds,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0f1319' : '#f3f5f8',
    webPreferences: {
      preload: preloadPath(),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (isMaximized) window.maximize();
  keepWindowSize(window, dataDir, log);
  refuseNavigation(window.webContents, log);
  recoverFromCrashes(window, log);
  window.loadURL(START_PAGE).catch((error) => log.error('The interface did not load.', error));
  return window;
}

export function createMainWindow(dataDir: string, log: Log): MainWindow {
  const waiting: DesktopCommand[] = [];
  let window: BrowserWindow | undefined;
  let state: 'disabled' | 'loading' | 'loaded' = 'disabled';

  function deliver(): void {
    if (state !== 'loaded') return;
    for (const command of waiting.splice(0)) window?.webContents.send(CHANNELS.command, command);
  }

  function show(): void {
    if (state === 'disabled') return;
    if (!window || window.isDestroyed()) {
      state = 'loading';
      window = openWindow(dataDir, log);
      window.webContents.on('render-process-gone', () => {
        state = 'loading';
      });
      window.webContents.on('did-finish-load', () => {
        state = 'loaded';
        deliver();
      });
    }
    if (window.isMinimized()) window.restore();
    window.show();
  }

  function send(command: DesktopCommand): void {
    waiting.push(command);
    show();
    deliver();
  }

  return {
    enable() {
      state = 'loading';
      show();
    },
    show,
    navigate: (hash) => send({ name: 'navigate', hash }),
    edit: (name) => send({ name }),
    openPaths(paths) {
      if (paths.length > 0) send({ name: 'open-paths', paths });
    },
  };
}
