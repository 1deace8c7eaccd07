// Packs the app for Linux with its fuses, and runs test/packed on the result.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findElectron } from './electron-binary.ts';
import { runScript, runTool } from './project.ts';

const hasPrograms = (): boolean => ['Xvfb', 'xdotool'].every((name) => !spawnSync(name, ['-help']).error);

function installPrograms(): void {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return;
  spawnSync('apt-get update && apt-get install -y --no-install-recommends xvfb xdotool', {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

function checkPacked(electronFolder: string): boolean {
  if (!hasPrograms()) installPrograms();
  if (!hasPrograms()) {
    console.error('The packed app’s tests need Xvfb and xdotool. Install them.');
    return false;
  }
  const version = readFileSync(join(electronFolder, 'version'), 'utf8').trim().replace(/^v/, '');
  return (
    runScript(
      'scripts/dist.ts',
      `-c.electronDist=${electronFolder}`,
      `-c.electronVersion=${version}`,
      '--linux',
      'dir',
    ) && runTool('@playwright/test', 'test', '--config', 'test/packed')
  );
}

const binary = process.platform === 'linux' ? findElectron() : undefined;
if (binary) {
  process.exitCode = checkPacked(dirname(binary)) ? 0 : 1;
} else {
  console.error('The packed app was not checked: that needs Linux and Electron’s binary.');
  process.exitCode = process.env.REQUIRE_ELECTRON ? 1 : 0;
}
