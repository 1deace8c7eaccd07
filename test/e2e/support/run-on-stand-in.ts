// Runs the built app in the folder that STAND_IN_APP names, as Electron would.
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { controls } from './electron-stand-in.ts';

const standIn = new URL('electron-stand-in.ts', import.meta.url).href;
registerHooks({ resolve: (name, context, next) => next(name === 'electron' ? standIn : name, context) });

process.on('disconnect', () => process.exit(1));
process.on('message', async ({ id, name, parameters }) => {
  try {
    process.send({ id, result: await controls[name](...parameters) });
  } catch (error) {
    process.send({ id, error: error.message });
  }
});

// Electron's argv has no script.
process.argv.splice(1, 1);
const folder = process.env.STAND_IN_APP;
await import(pathToFileURL(join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).main)).href);
// Only now, so that a top-level wait for readiness hangs here as it would there.
process.send({ event: 'loaded' });
