import { join } from 'node:path';
import { app, BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import { byName } from '../../../shared/base/text-order.ts';

/** Sorted, because a picker may give the paths in the order of the clicks, and files are applied in the order given. */
async function choose(options: OpenDialogOptions): Promise<string[]> {
  const parent = BrowserWindow.getFocusedWindow();
  const { canceled, filePaths } = await (parent
    ? dialog.showOpenDialog(parent, options)
    : dialog.showOpenDialog(options));
  return canceled ? [] : filePaths.toSorted(byName);
}

export const chooseFiles = (): Promise<string[]> =>
  choose({
    title: 'Open DATEX II files',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'DATEX II messages', extensions: ['xml', 'gz', 'zip', 'tar', 'tgz'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });

export async function chooseFolder(title: string): Promise<string | undefined> {
  const [folder] = await choose({ title, properties: ['openDirectory', 'createDirectory'] });
  return folder;
}

export async function chooseWhereToSave(name: string): Promise<string | undefined> {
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
