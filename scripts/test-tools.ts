import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './chromium.ts';
import { findElectron } from './electron-binary.ts';
import { runTool } from './project.ts';

/** A display, a desktop around the window, and Electron's libraries. Debian 13 provides the older names too. */
const FOR_THE_WINDOW = [
  ...['xvfb', 'xauth', 'openbox', 'xdotool', 'dbus', 'gnome-keyring'],
  ...['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'libsecret-1-0', 'libnotify4'],
];

function missingOf(packages: string[]): string[] {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: This is the notation of dpkg-query.
  const format = '${db:Status-Status} ${Package} ${Provides}\n';
  const { stdout } = spawnSync('dpkg-query', ['--show', '--showformat', format], { encoding: 'utf8' });
  const installed = stdout.split('\n').filter((line) => line.startsWith('installed '));
  const names = new Set(installed.flatMap((line) => line.split(/[ ,]/)));
  return packages.filter((name) => !names.has(name));
}

function installFromDebian(): void {
  // Playwright downloads its browser from a site that a machine with only package mirrors cannot reach.
  // The tests that need xmllint are skipped without it, so it comes along.
  const forTheBrowser = findChromium() ? [] : ['chromium', 'libxml2-utils'];
  const missing = missingOf([...forTheBrowser, ...(findElectron() ? FOR_THE_WINDOW : [])]);
  if (missing.length === 0) return;
  spawnSync(`apt-get update && apt-get install -y --no-install-recommends ${missing.join(' ')}`, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

/** Installs the programs that the end-to-end tests lack. System packages are installed only by root on Debian. */
export function installTestTools(): void {
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) installFromDebian();
  if (!findChromium()) runTool('@playwright/test', 'install', '--no-shell', 'chromium');
}
