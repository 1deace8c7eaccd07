import { app, type MenuItemConstructorOptions as Item, Menu, type WebContents } from 'electron';
import type { DesktopCalls } from '../../../shared/contract/desktop-bridge.ts';
import { MENU_KEYS } from '../../../shared/contract/menu-keys.ts';
import { routeTo, type ViewName } from '../../../shared/contract/route.ts';
import { PRODUCT_NAME } from '../../platform/product.ts';
import type { MainWindow } from './window.ts';

const SEPARATOR: Item = { type: 'separator' };

const VIEWS: [ViewName, string][] = [
  ['situations', 'Map'],
  ['messages', 'Messages'],
  ['suppliers', 'Suppliers'],
  ['health', 'Feed Health'],
  ['recordings', 'Recordings'],
  ['publishing', 'Publishing'],
  ['scratch', 'Scratch Pad'],
  ['dictionary', 'Dictionary'],
];

/** A role has one key, and that for zooming in needs Shift on most keyboards. */
const MORE_ZOOM_KEYS: Item[] = [
  { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
  { role: 'zoomIn', accelerator: 'CmdOrCtrl+numadd', visible: false },
  { role: 'zoomOut', accelerator: 'CmdOrCtrl+numsub', visible: false },
  { role: 'resetZoom', accelerator: 'CmdOrCtrl+num0', visible: false },
];

const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

export function setApplicationMenu(window: MainWindow, calls: DesktopCalls, pollAll: () => void): void {
  const link = (label: string, hash: string, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => window.navigate(hash),
  });
  const about = link(`About ${PRODUCT_NAME}`, routeTo('settings', { section: 'about' }));
  const settings = link('Settings…', routeTo('settings'), MENU_KEYS.settings.accelerator);
  const isMac = process.platform === 'darwin';

  async function openFolder(): Promise<void> {
    const folder = await calls.chooseFolder('Open a folder of DATEX II files');
    if (folder) window.openPaths([folder]);
  }

  const application = [about, SEPARATOR, settings, SEPARATOR, ...roles('services', 'hide', 'hideOthers', 'quit')];
  const file: Item[] = [
    {
      label: 'Open Files…',
      accelerator: MENU_KEYS.openFiles.accelerator,
      click: () => calls.chooseFiles().then(window.openPaths),
    },
    { label: 'Open Folder…', accelerator: MENU_KEYS.openFolder.accelerator, click: openFolder },
    SEPARATOR,
    link('Add Supplier…', routeTo('suppliers', { add: 1 }), MENU_KEYS.addSupplier.accelerator),
    { label: 'Poll All Suppliers', accelerator: MENU_KEYS.pollAll.accelerator, click: pollAll },
    SEPARATOR,
    ...(isMac ? roles('close') : [settings, SEPARATOR, { role: 'quit', accelerator: 'Ctrl+Q' } as const]),
  ];
  const edit: Item[] = [
    { label: 'Undo', accelerator: 'CmdOrCtrl+Z', click: () => window.edit('undo') },
    {
      label: 'Redo',
      accelerator: process.platform === 'win32' ? 'Ctrl+Y' : 'Shift+CmdOrCtrl+Z',
      click: () => window.edit('redo'),
    },
    SEPARATOR,
    ...roles('cut', 'copy', 'paste', 'delete'),
    SEPARATOR,
    ...roles('selectAll'),
  ];
  const view = [
    ...VIEWS.map(([name, label], index) => link(label, routeTo(name), `CmdOrCtrl+${index + 1}`)),
    SEPARATOR,
    ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
    ...MORE_ZOOM_KEYS,
    SEPARATOR,
    ...(app.isPackaged ? roles('reload') : roles('reload', 'toggleDevTools')),
  ];
  const help: Item[] = [
    link('Keyboard Shortcuts', routeTo('settings', { section: 'shortcuts' }), MENU_KEYS.shortcuts.accelerator),
    { label: 'Show Log File', click: () => calls.showInFolder('log') },
    { label: 'Show Data Folder', click: () => calls.showInFolder('data') },
    ...(isMac ? [] : [SEPARATOR, about]),
  ];

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ label: PRODUCT_NAME, submenu: application }] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&View', submenu: view },
      ...(isMac ? roles('windowMenu') : []),
      { label: '&Help', role: 'help', submenu: help },
    ]),
  );
}

/** Electron has no context menu of its own. */
export function offerContextMenu(contents: WebContents): void {
  contents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (isEditable) Menu.buildFromTemplate(roles('cut', 'copy', 'paste', 'selectAll')).popup();
    else if (selectionText) Menu.buildFromTemplate(roles('copy')).popup();
  });
}
