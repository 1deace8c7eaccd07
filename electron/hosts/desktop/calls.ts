import { join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, type OpenDialogOptions, shell } from 'electron';
import { byName } from '../../../shared/base/text-order.ts';
import { CHANNELS, type DesktopCalls } from '../../../shared/contract/desktop-bridge.ts';
import { downloadRequest, nameOfDownload, safeFileName } from '../../../shared/contract/download.ts';
import type { Responder } from '../../platform/network/loopback-server.ts';
import { saveFile } from './saves.ts';
import { isOwnAddress, START_PAGE } from './scheme.ts';

/** Sorted, because a picker may give the paths in the order of the clicks, and files are applied in the order given. */
async function choose(options: OpenDialogOptions): Promise<string[]> {
  const parent = BrowserWindow.getFocusedWindow();
  const { canceled, filePaths } = await (parent
    ? dialog.showOpenDialog(parent, options)
    : dialog.showOpenDialog(options));
  return canceled ? [] : filePaths.toSorted(byName);
}

const chooseFiles = (): Promise<string[]> =>
  choose({
    title: 'Open DATEX II files',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'DATEX II messages', extensions: ['xml', 'json', 'gz', 'zip', 'tar', 'tgz'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });

async function chooseFolder(title: string): Promise<string | undefined> {
  const [folder] = await choose({ title, properties: ['openDirectory', 'createDirectory'] });
  return folder;
}

async function chooseWhereToSave(name: string): Promise<string | undefined> {
  const parent = BrowserWindow.getFocusedWindow();
  const options = {
    defaultPath: join(app.getPath('downloads'), name),
    properties: ['createDirectory' as const, 'showOverwriteConfirmation' as const],
  };
  const { canceled, filePath } = await (parent
    ? dialog.showSaveDialog(parent, options)
    : dialog.showSaveDialog(options));
  return canceled ? undefined : filePath;
}

async function saveAs(name: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
  const path = await chooseWhereToSave(safeFileName(name));
  if (path) await saveFile(path, content);
}

async function saveDownload(api: Responder, path: string, json: string | undefined): Promise<void> {
  const response = await api.fetch(new Request(new URL(path, START_PAGE), downloadRequest(json)));
  try {
    await saveAs(await nameOfDownload(response), response.body ?? '');
  } finally {
    if (!response.bodyUsed) await response.body?.cancel();
  }
}

// Electron would wrap a thrown error's message in words of its own.
const errorOf = (work: Promise<void>): Promise<string | undefined> =>
  work.then(
    () => undefined,
    (error: Error) => error.message,
  );

export function desktopCalls(api: Responder, dataDir: string, logFile: string): DesktopCalls {
  return {
    chooseFiles,
    chooseFolder,
    saveDownload: (path, json) => errorOf(saveDownload(api, path, json)),
    saveText: (name, text) => errorOf(saveAs(name, text)),
    async showInFolder(what) {
      if (what === 'log') shell.showItemInFolder(logFile);
      else await shell.openPath(dataDir);
    },
  };
}

/** Answers the preload. Only our own page may ask, and it can name no file: the user picks each one. */
export function answerCalls(calls: DesktopCalls): void {
  ipcMain.handle(CHANNELS.call, ({ senderFrame }, name: keyof DesktopCalls, ...parameters: unknown[]) => {
    if (!isOwnAddress(senderFrame?.url ?? '') || !Object.hasOwn(calls, name)) throw new Error('Refused.');
    return Reflect.apply(calls[name], calls, parameters);
  });
}
