import { basename, dirname, join } from 'node:path';
import { listPackage } from '@electron/asar';
import { expect, test } from '@playwright/test';
import { PROGRAM } from './packed-app.ts';

test('holds the bundles and their resources, no node_modules, and no name that Windows refuses', () => {
  const paths = listPackage(join(dirname(PROGRAM), 'resources/app.asar'), { isPack: false });
  const namesIn = (folder) => paths.filter((path) => dirname(path) === folder).map((path) => basename(path));
  expect(namesIn('/').sort()).toEqual(['LICENSE', 'dist', 'package.json', 'resources']);
  expect(namesIn('/dist').sort()).toEqual(['main', 'preload.cjs', 'renderer']);
  expect(paths.filter((path) => /[<>:"|?*]|[. ]$|^(con|prn|aux|nul)(\.|$)/i.test(basename(path)))).toEqual([]);
});
