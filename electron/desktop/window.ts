import { BrowserWindow, nativeTheme, shell, type WebContents } from 'electron';
import { CHANNELS, type DesktopCommand } from '../../shared/desktop-bridge.ts';
import type { Log } from '../log.ts';
import { PRODUCT_NAME } from '../product.ts';
import { preloadPath, resourcePath } from '../resources.ts';
import { isOwnAddress, START_PAGE } from './scheme.ts';

/** The one window. It may be closed while the app polls on, and comes back when it is needed. */
export interface MainWindow {
  /** Nothing is shown, and commands wait, until the services stand behind the page. */
  enable(): void;
  show(): void;
  navigate(hash: string): void;
  openPaths(paths: string[]): void;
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

function recoverFromCrashes(contents: WebContents, log: Log): void {
  let lastCrash = 0;
  contents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    log.error(`The window's process ended: ${reason}.`);
    if (Date.now() - lastCrash > CRASH_LOOP_MS) setImmediate(() => contents.isDestroyed() || contents.reload());
    lastCrash = Date.now();
  });
}

function openWindow(log: Log): BrowserWindow {
  const window = new BrowserWindow({
    name: 'main',
    windowStatePersistence: true,
    title: PRODUCT_NAME,
    icon: resourcePath('icons', 'icon.png'),
    width: 1440,
    height: 900,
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
  refuseNavigation(window.webContents, log);
  recoverFromCrashes(window.webContents, log);
  window.loadURL(START_PAGE).catch((error) => log.error('The interface did not load.', error));
  return window;
}

export function createMainWindow(log: Log): MainWindow {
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
      window = openWindow(log);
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
    openPaths(paths) {
      if (paths.length > 0) send({ name: 'open-paths', paths });
    },
  };
}
