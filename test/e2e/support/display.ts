import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

const hasXvfb = () => process.platform === 'linux' && !spawnSync('Xvfb', ['-help']).error;

export const canShowWindows = () =>
  process.platform !== 'linux' || hasXvfb() || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/**
 * Gives this process a display of its own where there is Xvfb, so that no other test and no user shares its pointer,
 * focus and clipboard. Returns what ends it.
 */
export async function startDisplay() {
  if (!hasXvfb()) return async () => undefined;
  const options = ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn('Xvfb', options, { stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = once(server, 'close');
  const [number] = await Promise.race([once(createInterface(server.stdout), 'line'), closed.then(() => [])]);
  if (number === undefined) throw new Error('Xvfb did not start.');
  process.env.DISPLAY = `:${number}`;
  process.env.XDG_SESSION_TYPE = 'x11';
  delete process.env.WAYLAND_DISPLAY;
  return async () => {
    server.kill();
    await closed;
  };
}
