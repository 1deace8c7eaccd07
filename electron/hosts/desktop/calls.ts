import { ipcMain, shell } from 'electron';
import { CHANNELS, type DesktopCalls } from '../../../shared/contract/desktop-bridge.ts';
import { downloadRequest, nameOfDownload, safeFileName } from '../../../shared/contract/download.ts';
import type { Responder } from '../../platform/network/loopback-server.ts';
import { chooseFiles, chooseFolder, chooseWhereToSave } from './dialogs.ts';
import { saveFile } from './saves.ts';
import { isOwnAddress, START_PAGE } from './scheme.ts';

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
