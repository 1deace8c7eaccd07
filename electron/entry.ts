// Where Electron starts: a command or the window. Electron holds Chromium back until this module has finished, so a
// command that ends the process from here needs no display, and keeps Node's own streams and signals.
import { commandArguments } from './hosts/cli/commands.ts';

const flush = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((done) => stream.write('', done));

async function runCommand(args: string[]): Promise<void> {
  process.argv = [process.execPath, 'datex-viewer', ...args];
  // Electron's own handler shows a dialog and runs on.
  process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => {
    console.error(error);
    process.exit(2);
  });
  // Before Node 24.15, node:sqlite warns in every thread that it is experimental.
  process.removeAllListeners('warning');
  process.env.NODE_NO_WARNINGS = '1';
  await import('./hosts/cli/main.ts');
  await Promise.all([flush(process.stdout), flush(process.stderr)]);
  process.exit(process.exitCode ?? 0);
}

function refuseWindowWithoutDisplay(): void {
  const isDisplayNamed = process.argv.some((word) => /^--(display|ozone-platform)/.test(word));
  const { DISPLAY, WAYLAND_DISPLAY, XDG_SESSION_TYPE } = process.env;
  if (process.platform !== 'linux' || DISPLAY || WAYLAND_DISPLAY || XDG_SESSION_TYPE === 'wayland' || isDisplayNamed)
    return;
  console.error('datex-viewer: there is no display for the window. "datex-viewer --help" lists the commands.');
  process.exit(2);
}

const command = process.defaultApp ? undefined : commandArguments(process.argv.slice(1));
if (command) {
  await runCommand(command);
} else {
  refuseWindowWithoutDisplay();
  await import('./main.ts');
}
