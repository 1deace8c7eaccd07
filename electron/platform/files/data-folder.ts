import { homedir } from 'node:os';
import { join } from 'node:path';
import { PRODUCT_NAME } from '../product.ts';

function applicationData(): string {
  if (process.platform === 'win32') return process.env.APPDATA || join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
}

/** Electron's own `userData` folder, so that the command line and the desktop app see the same records. */
export function defaultDataFolder(): string {
  return join(applicationData(), PRODUCT_NAME);
}
