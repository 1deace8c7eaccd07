// npm runs this at an install in a clone, before packing, and for an install from git.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildOrExit, root } from './project.ts';

// So does the first "npx datex-viewer" in a clone, which must not pull the build from under a command that is running.
const isUsable = process.env.npm_command === 'exec' && existsSync(join(root, 'dist/main/cli.js'));
if (!isUsable) buildOrExit();
