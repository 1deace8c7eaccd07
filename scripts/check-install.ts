// Installs the package as a user would, outside the checkout, and uses it with the Node that started npm.
import assert from 'node:assert/strict';
import { execFile, execFileSync, type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { SupplierOverview } from '../shared/model/overview.ts';
import { offlineArguments, type RunningViewer, startViewer } from './offline-viewer.ts';
import { root } from './project.ts';

const { npm_node_execpath: usersNode = process.execPath, npm_execpath: npmScript = 'npm' } = process.env;
const scratch = mkdtempSync(join(tmpdir(), 'datex-install-'));

// Nothing of the checkout may be in reach: not its Node, nor what npm tells a script about its package.
const ownPath = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
process.env.PATH = [dirname(usersNode), ...ownPath].join(delimiter);
for (const name of Object.keys(process.env)) {
  if (/^(npm_(package|lifecycle|config_(local_)?prefix)|DATEX_|NODE_COMPILE_CACHE)/.test(name))
    delete process.env[name];
}

async function npm(cwd: string, ...parameters: string[]): Promise<string> {
  return (await promisify(execFile)(usersNode, [npmScript, ...parameters, '--loglevel=error'], { cwd })).stdout;
}

async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 30_000; !(await holds()); await wait(100)) assert.ok(Date.now() < deadline, what);
}

async function checkServe(viewer: RunningViewer): Promise<string> {
  const page = await (await fetch(viewer.url)).text();
  assert.equal((await viewer.api(/src="([^"]+\.js)"/.exec(page)?.[1] ?? '/no-script')).status, 200);
  const demo = async (): Promise<SupplierOverview> => (await (await viewer.api('/api/suppliers')).json())[0];
  await until('The demo brought no records.', async () => (await demo()).liveRecords > 20);
  const { source } = (await demo()).supplier;
  assert.ok('url' in source);
  return source.url;
}

async function checkCommands(
  run: (...parameters: string[]) => SpawnSyncReturns<string>,
  folder: string,
  feedUrl: string,
): Promise<void> {
  assert.match(run('--help').stdout, /Examples:/);
  assert.equal(run('no-such-command').status, 2);

  const file = join(folder, 'feed.xml');
  writeFileSync(file, (await (await fetch(feedUrl)).text()).replace('>certain<', '>certian<'));
  const profile = join(folder, 'node_modules/datex-viewer/resources/demo');
  const checked = run('check', file, '--format', 'json', ...(await offlineArguments(join(folder, 'checked'), profile)));
  assert.equal(checked.status, 1, checked.stderr);
  assert.equal(JSON.parse(checked.stdout).messages[0].verdict, 'invalid');
  assert.match(checked.stdout, /certian/);
  assert.doesNotMatch(checked.stderr, /Warning/);

  const offline = await offlineArguments(join(folder, 'polled'));
  const polled = run('poll', feedUrl, '--supplier', 'demo', '--soap', ...offline);
  assert.equal(polled.status, 0, polled.stderr);
  assert.ok(JSON.parse(run('list', '--format', 'json', ...offline).stdout).length > 20);
}

async function checkInstall(name: string, ...what: string[]): Promise<void> {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true}');
  await npm(folder, 'install', '--no-audit', '--no-fund', '--prefer-offline', ...what);
  const installed = readdirSync(join(folder, 'node_modules/datex-viewer')).filter((file) => file !== 'README.md');
  assert.deepEqual(installed.sort(), ['LICENSE', 'bin', 'dist', 'package.json', 'resources']);

  const bin = join(folder, 'node_modules/.bin/datex-viewer');
  const serve = [bin, 'serve', '--demo', ...(await offlineArguments(join(folder, 'served')))];
  const viewer = await startViewer(usersNode, serve, folder);
  try {
    const run = (...parameters: string[]): SpawnSyncReturns<string> =>
      spawnSync(bin, parameters, { cwd: folder, encoding: 'utf8' });
    await checkCommands(run, folder, await checkServe(viewer));
  } finally {
    assert.equal(await viewer.stop('SIGTERM'), 0);
  }

  const killed = await startViewer(usersNode, serve, folder);
  void killed.stop('SIGKILL');
  await until('A killed launcher left its server running.', () =>
    fetch(killed.url).then(
      () => false,
      () => true,
    ),
  );
  console.log(`ok: ${name}, on Node ${execFileSync(usersNode, ['--version'], { encoding: 'utf8' }).trim()}`);
}

async function checkPacked(): Promise<void> {
  const tarball = (await npm(root, 'pack', '--pack-destination', scratch)).trim().split('\n').at(-1) ?? '';
  await checkInstall('packed', '--ignore-scripts', join(scratch, tarball));
}

// From git comes what is committed, not what lies in the working tree.
const results = await Promise.allSettled([checkPacked(), checkInstall('from-git', `git+${pathToFileURL(root).href}`)]);
rmSync(scratch, { recursive: true, force: true });
for (const result of results) if (result.status === 'rejected') throw result.reason;
