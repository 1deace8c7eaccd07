import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..');

/** Runs a script on this Node, and tells whether it succeeded. */
export function runScript(script: string, ...parameters: string[]): boolean {
  return spawnSync(process.execPath, [join(root, script), ...parameters], { cwd: root, stdio: 'inherit' }).status === 0;
}

/** Runs a package's command without a shell, which Windows would need for the link in node_modules/.bin. */
export function runTool(packageName: string, ...parameters: string[]): boolean {
  const folder = join('node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
  return runScript(join(folder, Object.values<string>(bin)[0] ?? ''), ...parameters);
}

export function buildOrExit(): void {
  if (!runScript('scripts/build.ts')) process.exit(2);
}
