#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { handOver, isNode24 } from './node-24.js';

const cli = new URL('../dist/main/cli.js', import.meta.url);

if (!existsSync(cli)) {
  console.error(
    'DATEX II Viewer is not built. In a clone run "npm run build"; from git, install with scripts allowed.',
  );
  process.exit(2);
}
if (isNode24) await import(cli.href);
else handOver(fileURLToPath(cli), process.argv.slice(2));
