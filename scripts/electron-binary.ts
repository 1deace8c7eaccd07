import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.ts';

export const electronPackage = join(root, 'node_modules', 'electron');

/** Looks without downloading, which importing the package would do. */
export function findElectron(): string | undefined {
  const note = join(electronPackage, 'path.txt');
  const binary = existsSync(note) && join(electronPackage, 'dist', readFileSync(note, 'utf8').trim());
  return binary && existsSync(binary) ? binary : undefined;
}

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
