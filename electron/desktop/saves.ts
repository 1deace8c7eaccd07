import { BrowserWindow, dialog } from 'electron';
import { replaceFile } from '../files/replace-file.ts';

const underWay = new Set<Promise<void>>();

/** Writes a file that the user asked for. The app does not quit before it is whole. */
export async function saveFile(path: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
  const save = replaceFile(path, content).catch((error: Error) => {
    // No page is left to show the error.
    if (BrowserWindow.getAllWindows().length === 0) dialog.showErrorBox(`${path} was not saved`, error.message);
    throw error;
  });
  underWay.add(save);
  await save.finally(() => underWay.delete(save));
}

/** Resolves when the saves under way have ended. Undefined if there is none. */
export const pendingSaves = (): Promise<unknown> | undefined =>
  underWay.size > 0 ? Promise.allSettled(underWay) : undefined;
