/** The keys of the desktop app's menu, as Electron writes them. The menu and the list of shortcuts both read this. */
export const MENU_KEYS = {
  openFiles: { accelerator: 'CmdOrCtrl+O', action: 'Open files' },
  openFolder: { accelerator: 'CmdOrCtrl+Shift+O', action: 'Open a folder' },
  addSupplier: { accelerator: 'CmdOrCtrl+N', action: 'Add a supplier' },
  pollAll: { accelerator: 'F5', action: 'Poll all suppliers' },
  settings: { accelerator: 'CmdOrCtrl+,', action: 'Open the settings' },
  shortcuts: { accelerator: 'F1', action: 'Show this list' },
} as const;
