import { join } from 'node:path';
import { findChromium } from './chromium.ts';
import { findElectron } from './electron-binary.ts';
import { buildOrExit, root, runTool } from './project.ts';
import { installTestTools } from './test-tools.ts';

function testEndToEnd(): boolean {
  if (!findElectron())
    console.log('Electron’s binary is missing: the journeys run in Chromium, and the window’s own tests cannot run.');
  if (findChromium()) return runTool('@playwright/test', 'test');
  console.error('The browser tests need Chromium. Install it, or give its path in the CHROMIUM environment variable.');
  return false;
}

buildOrExit();
// The tests start the command line many times.
process.env.BUILT_CLI = join(root, 'dist/main/cli.js');
process.env.NODE_COMPILE_CACHE ??= join(root, 'node_modules/.cache/compiled');
installTestTools();
const passed = [runTool('vitest', 'run'), testEndToEnd()];
process.exitCode = passed.every(Boolean) ? 0 : 1;
