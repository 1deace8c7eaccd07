import { spawnSync } from 'node:child_process';
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRODUCT_VERSION } from '../../electron/platform/product.ts';
import { offlineArguments, startViewer } from '../../scripts/offline-viewer.ts';
import { expect, test } from '../e2e/support/base.ts';
import { publication, situation } from '../support/feeds.ts';
import { FAULTY, PROGRAM, SCHEMA, SOUND } from './packed-app.ts';

const PLAIN_SERVER = { FORCE_COLOR: undefined, DISPLAY: '', WAYLAND_DISPLAY: '', XDG_SESSION_TYPE: '' };

/** `script` is run by the shell, with the packed program as `$0`. */
function shell(script, args, { env, cwd } = {}) {
  const options = {
    encoding: 'utf8',
    timeout: 60_000,
    maxBuffer: 2 ** 26,
    cwd,
    env: { ...process.env, ...PLAIN_SERVER, ...env },
  };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script, PROGRAM, ...args], options);
  return { status, stdout, stderr };
}
const run = (args, options) => shell('exec "$0" "$@"', args, options);

test('prints its version and nothing else, whatever the variables that the fuses turn off', () => {
  const printed = { status: 0, stdout: `${PRODUCT_VERSION}\n` };
  expect(run(['--version'])).toEqual({ ...printed, stderr: '' });
  const env = { ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '--require=/no/such/file.js' };
  expect(run(['--version'], { env })).toMatchObject(printed);
});

test('names a wrong command and a missing display', async ({ scratch }) => {
  expect(run(['chek'])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Did you mean check') });
  expect(run(await offlineArguments(scratch))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no display'),
  });
});

test('checks a file and a pipe, and tells the verdict by its exit status', async ({ scratch: cwd }) => {
  const offline = await offlineArguments(join(cwd, 'data'), SCHEMA);
  writeFileSync(join(cwd, 'Łódź A2.xml'), SOUND);
  writeFileSync(join(cwd, 'faulty.xml'), FAULTY);
  expect(run(['check', 'Łódź A2.xml', ...offline], { cwd })).toEqual({
    status: 0,
    stdout: expect.stringContaining('Łódź A2.xml: valid'),
    stderr: '',
  });
  expect(shell('cat faulty.xml | "$0" "$@"', ['check', '/dev/stdin', ...offline], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('certian'),
  });
  expect(run(['check', 'missing.xml', ...offline], { cwd }).status).toBe(2);
});

test('imports, lists more than a pipe holds, and exports the same bytes', async ({ scratch: cwd }) => {
  const offline = await offlineArguments(join(cwd, 'data'), SCHEMA);
  const feed = publication(Array.from({ length: 1000 }, (_, index) => situation(`S${index}`)));
  writeFileSync(join(cwd, 'feed.xml'), feed);
  expect(run(['import', 'feed.xml', '--supplier', 'mine', ...offline], { cwd }).status).toBe(0);
  expect(JSON.parse(shell('"$0" "$@" | cat', ['list', '--format', 'json', ...offline]).stdout)).toHaveLength(1000);
  expect(run(['export', '--out', 'out', ...offline], { cwd }).status).toBe(0);
  expect(globSync(join(cwd, 'out/**/*.xml')).map((path) => readFileSync(path, 'utf8'))).toEqual([feed]);
});

test('serves the interface until it is told to stop', async ({ scratch }) => {
  const viewer = await startViewer(PROGRAM, ['serve', ...(await offlineArguments(scratch))]);
  try {
    expect(await (await viewer.api('/')).text()).toContain('DATEX II Viewer');
  } finally {
    expect(await viewer.stop('SIGINT')).toBe(0);
  }
});
