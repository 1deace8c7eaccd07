import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../support/scratch.ts';

const bin = (name) => JSON.stringify(new URL(`../../../bin/${name}`, import.meta.url).href);

const COMMAND = `
  const [how, ...rest] = process.argv.slice(2);
  if (how === 'graceful') process.on('SIGTERM', () => process.exit(7));
  console.log(JSON.stringify(rest));
  if (how === 'fail') process.exitCode = 1;
  else setTimeout(() => {}, 120_000);`;

const launcherOn = (version) => `
  Object.defineProperty(process.versions, 'node', { value: '${version}' });
  (await import(${bin('end-with-npm.js')})).endWithNpm('launcher.mjs');
  await (await import(${bin('node-24.js')})).runOnNode24(new URL('command.mjs', import.meta.url), process.argv.slice(2));`;

/** `ended` waits for the output to close, which it does only when no process that shares it is left. */
function start(version, program, parameters) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'command.mjs'), COMMAND);
  writeFileSync(join(cwd, 'launcher.mjs'), launcherOn(version));
  writeFileSync(join(cwd, 'package.json'), '{"scripts": {"start": "node launcher.mjs wait"}}');
  const child = spawn(program, parameters, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, printed: once(child.stdout, 'data').then(String), ended: once(child, 'close') };
}

describe.skipIf(process.platform === 'win32').each(['20.0.0', '24.15.0'])('the launcher on Node %s', (version) => {
  const launch = (...parameters) => start(version, process.execPath, ['launcher.mjs', ...parameters]);

  it('passes on the arguments and the exit status', async () => {
    const { printed, ended } = launch('fail', '--header', 'K: "V" $HOME', '');
    expect(JSON.parse(await printed)).toEqual(['--header', 'K: "V" $HOME', '']);
    expect(await ended).toEqual([1, null]);
  });

  it.each([
    ['lets the command answer SIGTERM', 'graceful', 'SIGTERM', [7, null]],
    ['dies of the signal that the command dies of', 'wait', 'SIGINT', [null, 'SIGINT']],
    ['leaves nothing running when it is killed', 'graceful', 'SIGKILL', [null, 'SIGKILL']],
  ])('%s', async (_behaviour, how, signal, end) => {
    const { child, printed, ended } = launch(how);
    await printed;
    child.kill(signal);
    expect(await ended).toEqual(end);
  });

  it('leaves nothing running when npm is killed', async () => {
    const { child, printed, ended } = start(version, 'npm', ['start', '--silent', '--no-update-notifier']);
    await printed;
    child.kill('SIGKILL');
    expect(await ended).toEqual([null, 'SIGKILL']);
  });
});
