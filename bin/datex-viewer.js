#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { endWithNpm } from './end-with-npm.js';
import { runOnNode24 } from './node-24.js';

const cli = new URL('../dist/main/cli.js', import.meta.url);

if (!existsSync(cli)) {
  console.error(
    'DATEX II Viewer is not built. In a clone run "npm run build"; from git, install with scripts allowed.',
  );
  process.exit(2);
}
// Not in the shared temporary folder, where another user could plant code. In the environment, for the workers too.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(new URL('../dist/cache', import.meta.url));
module.enableCompileCache?.();

endWithNpm('datex-viewer');
await runOnNode24(cli, process.argv.slice(2));
