import { BrowserWindow, dialog } from 'electron';
import { replaceFile } from '../../platform/files/replace-file.ts';
import type { Responder } from '../../platform/network/loopback-server.ts';

const underWay = new Set<Promise<unknown>>();

function beforeQuit<Result>(work: Promise<Result>): Promise<Result> {
  underWay.add(work);
  return work.finally(() => underWay.delete(work));
}

/** An export to a folder is written by its route, so the app does not quit before that has answered. */
export const delayQuitForExports = (site: Responder): Responder => ({
  fetch(request) {
    const answer = Promise.resolve(site.fetch(request));
    return new URL(request.url).pathname.startsWith('/api/exports/') ? beforeQuit(answer) : answer;
  },
});

/** Writes a file that the user asked for. The app does not quit before it is whole. */
export async function saveFile(path: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
  const save = replaceFile(path, content).catch((error: Error) => {
    // No page is left to show the error.
    if (BrowserWindow.getAllWindows().length === 0) dialog.showErrorBox(`${path} was not saved`, error.message);
    throw error;
  });
  await beforeQuit(save);
}

/** Resolves when the saves under way have ended. Undefined if there is none. */
export const pendingSaves = (): Promise<unknown> | undefined =>
  underWay.size > 0 ? Promise.allSettled(underWay) : undefined;
