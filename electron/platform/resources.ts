import { join, resolve } from 'node:path';

// This file lies in electron/platform/, and once bundled in dist/main/.
const projectFolder = join(import.meta.dirname, '../..');

/** A file that ships under resources/. JSON needs none of this: import it, and it is bundled. */
export const resourcePath = (...path: string[]): string => join(projectFolder, 'resources', ...path);

export const preloadPath = (): string => join(projectFolder, 'dist', 'preload.cjs');

export const rendererFolder = (): string =>
  resolve(process.env.DATEX_RENDERER_DIR || join(projectFolder, 'dist', 'renderer'));
