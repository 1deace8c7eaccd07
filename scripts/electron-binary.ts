import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './project.ts';

export const electronPackage = join(root, 'node_modules', 'electron');

const BINARIES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

/** Looks without downloading, which importing the package would do. `ELECTRON_OVERRIDE_DIST_PATH` names another folder. */
export function findElectron(): string | undefined {
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH || join(electronPackage, 'dist');
  const binary = resolve(folder, BINARIES[process.platform] ?? 'electron');
  return existsSync(binary) ? binary : undefined;
}

/** Chromium refuses to run as root on Linux with its sandbox. Everyone else keeps it. */
export const sandboxArguments = (): string[] =>
  process.platform === 'linux' && process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
