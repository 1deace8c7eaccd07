import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect } from './base.ts';

const isInstalled = (program) => !spawnSync(program, ['--version']).error;

/** It lists no services, so the bus starts nothing by itself, and a prompt to unlock counts as cancelled. */
const busConfig = (folder) => `<busconfig>
  <type>session</type>
  <listen>unix:path=${join(folder, 'bus')}</listen>
  <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>
</busconfig>`;

/**
 * A session bus of the test's own, in a scratch home, under a desktop that Chromium does not know. `keyRing.env` is
 * for the app. `keyRing.unlock()` starts gnome-keyring on it, afresh, and `keyRing.lock()` locks it.
 */
export const test = base.extend({
  keyRing: async ({ scratch }, use, testInfo) => {
    const programs = ['dbus-daemon', 'dbus-send', 'gnome-keyring-daemon'];
    testInfo.skip(process.platform !== 'linux' || !programs.every(isInstalled), 'Needs dbus and gnome-keyring.');
    const home = join(scratch, 'home');
    mkdirSync(home, { mode: 0o700 });
    writeFileSync(join(home, 'bus.conf'), busConfig(home));
    const env = {
      HOME: home,
      XDG_DATA_HOME: home,
      XDG_RUNTIME_DIR: home,
      DBUS_SESSION_BUS_ADDRESS: `unix:path=${join(home, 'bus')}`,
      XDG_CURRENT_DESKTOP: 'sway',
      DESKTOP_SESSION: undefined,
      KDE_FULL_SESSION: undefined,
      GNOME_KEYRING_CONTROL: undefined,
    };
    const options = { env: { ...process.env, ...env }, encoding: 'utf8' };
    function start(program, ...args) {
      const child = spawn(program, args, { ...options, stdio: ['pipe', 'pipe', 'ignore'] });
      const exited = once(child, 'exit');
      return { child, stop: () => child.kill('SIGKILL') && exited };
    }
    const ask = (path, ...call) =>
      spawnSync('dbus-send', ['--print-reply', '--dest=org.freedesktop.secrets', path, ...call], options).stdout;
    const LOGIN = '/org/freedesktop/secrets/collection/login';
    const property = (name) =>
      ask(LOGIN, 'org.freedesktop.DBus.Properties.Get', 'string:org.freedesktop.Secret.Collection', `string:${name}`);

    const bus = start('dbus-daemon', '--nofork', '--print-address', `--config-file=${join(home, 'bus.conf')}`);
    await once(bus.child.stdout, 'data');
    let daemon = null;
    await use({
      env,
      isEmpty: () => !property('Items').includes('object path'),
      async unlock() {
        await daemon?.stop();
        daemon = start('gnome-keyring-daemon', '--foreground', '--unlock', '--components=secrets');
        daemon.child.stdin.end('key ring password');
        await expect.poll(() => property('Locked')).toContain('boolean false');
      },
      lock() {
        ask('/org/freedesktop/secrets', 'org.freedesktop.Secret.Service.Lock', `array:objpath:${LOGIN}`);
        expect(property('Locked')).toContain('boolean true');
      },
    });
    await daemon?.stop();
    await bus.stop();
  },
});

export { expect };
