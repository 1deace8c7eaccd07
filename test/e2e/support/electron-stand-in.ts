// Stands in for the `electron` module, whose binary is not everywhere to be had. Each part is typed against Electron's
// own declarations, and refuses what the real one refuses. It reports to the test, and obeys it, over the process's channel.
import { EventEmitter } from 'node:events';
import { accessSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type * as Real from 'electron';
import { serveOnLoopback } from '../../../electron/loopback-server.ts';

type Part<Whole, Name extends keyof Whole> = Pick<Whole, Name>;

const report = (event: string, data?: unknown): void => void process.send?.({ event, data });
const emitter = <Members extends object>(members: Members): EventEmitter & Members =>
  Object.assign(new EventEmitter(), members);

const readiness = Promise.withResolvers<void>();
let isReady = false;
let schemes: Real.CustomScheme[] = [];
let window: BrowserWindow | undefined;
let menu: Real.MenuItemConstructorOptions[] = [];
let lastNotification: Notification | undefined;
let answerCall: Parameters<Real.IpcMain['handle']>[1] | undefined;
let dialogAnswer: string[] = [];

function onlyWhenReady(what: string, expected = true): void {
  if (isReady !== expected)
    throw new Error(`${what} can only be used ${expected ? 'after' : 'before'} the app is ready.`);
}

/** Tells whether no listener has prevented it. */
function emitCancellable(target: EventEmitter, name: string, details: object = {}, ...rest: unknown[]): boolean {
  let allowed = true;
  target.emit(
    name,
    {
      ...details,
      preventDefault: () => {
        allowed = false;
      },
    },
    ...rest,
  );
  return allowed;
}

export const app = emitter<
  Part<
    Real.App,
    | 'isPackaged'
    | 'whenReady'
    | 'setPath'
    | 'getPath'
    | 'requestSingleInstanceLock'
    | 'setAppUserModelId'
    | 'quit'
    | 'exit'
  >
>({
  isPackaged: true,
  whenReady: () => readiness.promise,
  setPath(_name, path) {
    onlyWhenReady('setPath', false);
    accessSync(path);
  },
  getPath: () => tmpdir(),
  requestSingleInstanceLock(data) {
    report('lock', data);
    return !process.env.STAND_IN_SECOND_INSTANCE;
  },
  setAppUserModelId: (id) => report('model-id', id),
  quit() {
    if (emitCancellable(app, 'will-quit')) app.exit(0);
  },
  exit: (status) => void setImmediate(() => process.exit(status)),
});

/** As Electron hands it over: without the headers of HTTP's own transport, and with no signal that ever aborts. */
function onScheme(scheme: string, { url, method, headers, body }: Request): Request {
  const request = {
    method,
    headers: [...headers].filter(([name]) => !['host', 'content-length', 'accept-encoding'].includes(name)),
    body,
    duplex: 'half',
  };
  return new Request(url.replace(/^http:\/\/[^/]+/, `${scheme}://viewer`), request);
}

export const protocol: Part<Real.Protocol, 'registerSchemesAsPrivileged' | 'handle'> = {
  registerSchemesAsPrivileged(given) {
    onlyWhenReady('registerSchemesAsPrivileged', false);
    schemes = given;
  },
  // A browser knows no custom scheme, so the handler is offered on loopback, and sees the addresses it would in Electron.
  async handle(scheme, handler) {
    onlyWhenReady('protocol.handle');
    const { port } = await serveOnLoopback(0, () => ({ fetch: (request) => handler(onScheme(scheme, request)) }));
    report('scheme', { ...schemes.find((given) => given.scheme === scheme), url: `http://127.0.0.1:${port}/` });
  },
};

export class BrowserWindow
  implements Part<Real.BrowserWindow, 'loadURL' | 'isDestroyed' | 'isMinimized' | 'restore' | 'show'>
{
  static getFocusedWindow: typeof Real.BrowserWindow.getFocusedWindow = () => null;
  openWindow?: Parameters<Real.WebContents['setWindowOpenHandler']>[0];
  webContents = emitter<Part<Real.WebContents, 'send' | 'setWindowOpenHandler'>>({
    send: (channel, command) => report('send', { channel, command }),
    setWindowOpenHandler: (handler) => {
      this.openWindow = handler;
    },
  });

  constructor(options: Real.BrowserWindowConstructorOptions) {
    onlyWhenReady('BrowserWindow');
    if (window) throw new Error(`A window named ${options.name} exists.`);
    accessSync(String(options.icon));
    window = this;
    app.emit('web-contents-created', {}, this.webContents);
    report('window', options);
  }
  loadURL = async (url: string): Promise<void> => report('load', url);
  isDestroyed = (): boolean => window !== this;
  isMinimized = (): boolean => false;
  restore = (): void => report('restore');
  show = (): void => report('show');
}

export class Tray extends EventEmitter implements Part<Real.Tray, 'setToolTip' | 'setContextMenu' | 'destroy'> {
  constructor(image: string) {
    super();
    onlyWhenReady('Tray');
    accessSync(image);
  }
  setToolTip = (tip: string): void => report('tray', tip);
  setContextMenu = (): void => report('tray-menu');
  destroy = (): void => report('tray', null);
}

export class Notification extends EventEmitter implements Part<Real.Notification, 'show' | 'close'> {
  static isSupported: typeof Real.Notification.isSupported = () => true;
  readonly options: Real.NotificationConstructorOptions;
  constructor(options: Real.NotificationConstructorOptions) {
    super();
    this.options = options;
  }
  show(): void {
    lastNotification = this;
    report('notification', this.options);
  }
  close = (): void => report('notification-closed');
}

export const Menu: Part<typeof Real.Menu, 'buildFromTemplate' | 'setApplicationMenu'> = {
  buildFromTemplate: (items) => ({ items }) as Real.Menu,
  setApplicationMenu(given) {
    menu = given?.items as unknown as Real.MenuItemConstructorOptions[];
    report('menu', JSON.parse(JSON.stringify(menu)));
  },
};

export const dialog: Part<Real.Dialog, 'showOpenDialog' | 'showSaveDialog' | 'showErrorBox'> = {
  showOpenDialog: async () => ({ canceled: dialogAnswer.length === 0, filePaths: dialogAnswer }),
  async showSaveDialog(options: Real.SaveDialogOptions | Real.BaseWindow) {
    report('save-dialog', options);
    return { canceled: dialogAnswer.length === 0, filePath: dialogAnswer[0] ?? '' };
  },
  showErrorBox: (title, content) => report('error-box', { title, content }),
};

export const ipcMain: Part<Real.IpcMain, 'handle'> = {
  handle(_channel, listener) {
    answerCall = listener;
  },
};

export const safeStorage: Part<
  Real.SafeStorage,
  'isEncryptionAvailable' | 'getSelectedStorageBackend' | 'encryptString' | 'decryptString'
> = {
  isEncryptionAvailable: () => isReady,
  getSelectedStorageBackend: () => (isReady ? 'gnome_libsecret' : 'unknown'),
  encryptString: (text) => Buffer.from(text).reverse(),
  decryptString: (data) => Buffer.from(data).reverse().toString(),
};

const defaultSession: Part<
  Real.Session,
  'setPermissionCheckHandler' | 'setPermissionRequestHandler' | 'setSpellCheckerLanguages'
> = {
  setSpellCheckerLanguages: (languages) => report('dictionaries', languages),
  setPermissionCheckHandler: (handler) => report('may-use-camera', handler?.(null, 'media', '', { isMainFrame: true })),
  setPermissionRequestHandler: () => onlyWhenReady('session'),
};
export const session = { defaultSession };

export const shell: Part<Real.Shell, 'openExternal' | 'showItemInFolder'> = {
  openExternal: async (url) => report('external', url),
  showItemInFolder: (path) => report('show-in-folder', path),
};

export const nativeTheme: Part<Real.NativeTheme, 'themeSource' | 'shouldUseDarkColors'> = {
  themeSource: 'system',
  shouldUseDarkColors: false,
};

export const powerMonitor = new EventEmitter();

/** What the user, the page and the system do. */
export const controls = {
  becomeReady(): void {
    isReady = true;
    readiness.resolve();
  },
  finishLoading: () => window?.webContents.emit('did-finish-load'),
  invoke: (url: string, ...parameters: unknown[]) =>
    answerCall?.({ senderFrame: { url } } as Real.IpcMainInvokeEvent, ...parameters),
  answerDialogsWith(...paths: string[]): void {
    dialogAnswer = paths;
  },
  clickMenu(label: string): void {
    const items = menu.flatMap(({ submenu }) => (submenu ?? []) as Real.MenuItemConstructorOptions[]);
    const { click } = items.find((item) => item.label === label) ?? {};
    (click as () => void)();
  },
  clickNotification: () => lastNotification?.emit('click'),
  failNotification: (reason: string) => lastNotification?.emit('failed', {}, reason),
  mayNavigate: (url: string) => window && emitCancellable(window.webContents, 'will-navigate', { url }),
  mayOpenWindow: (url: string) => window?.openWindow?.({ url } as Real.HandlerDetails).action === 'allow',
  closeWindow(): void {
    window = undefined;
    app.emit('window-all-closed');
  },
  startSecondInstance: (data: unknown) => app.emit('second-instance', {}, [], '', data),
  openFile: (path: string) => emitCancellable(app, 'open-file', {}, path),
  resume: () => powerMonitor.emit('resume'),
};
