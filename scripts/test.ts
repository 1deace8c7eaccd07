import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findChromium } from './chromium.ts';
import { buildOrExit, root, runTool } from './project.ts';

/** Playwright downloads its browser from a site that a machine with only package mirrors cannot reach. */
function installChromium(): void {
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    // The tests that need xmllint are skipped without it, so it comes along.
    spawnSync('apt-get update && apt-get install -y --no-install-recommends chromium libxml2-utils', {
      shell: true,
      stdio: 'inherit',
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  }
  if (!findChromium()) runTool('@playwright/test', 'install', '--no-shell', 'chromium');
}

function testInBrowser(): boolean {
  if (findChromium()) return runTool('@playwright/test', 'test');
  console.error('The browser tests need Chromium. Install it, or give its path in the CHROMIUM environment variable.');
  return false;
}

buildOrExit();
// The tests start the command line from source many times.
process.env.NODE_COMPILE_CACHE ??= join(root, 'node_modules/.cache/compiled');
if (!findChromium()) installChromium();
const passed = [runTool('vitest', 'run'), testInBrowser()];
process.exitCode = passed.every(Boolean) ? 0 : 1;
