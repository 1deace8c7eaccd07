// Installs what is missing, then runs scripts/NAME.ts on Node 24. It starts on a fresh clone with only Node 20.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { endWithNpm } from '../bin/end-with-npm.js';
import { findNode24, runOnNode24 } from '../bin/node-24.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** @typedef {{ version: string, optional?: boolean, os?: string[], cpu?: string[], libc?: string[] }} LockedPackage */

/**
 * @param {string} lockFile
 * @returns {Record<string, LockedPackage>}
 */
function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

/**
 * A tool's native part for this machine is optional only in name.
 * @param {LockedPackage} locked
 * @returns {boolean}
 */
function isNeeded({ optional, os, cpu, libc }) {
  return !optional || Boolean(os?.includes(process.platform) && cpu?.includes(process.arch) && !libc?.includes('musl'));
}

/** @returns {boolean} */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, locked]) => path === '' || !isNeeded(locked) || installed[path]?.version === locked.version,
  );
}

/** @param {string} node The Node that runs npm. */
function install(node) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this through npm, as in "npm start".');
  const flags = ['--no-save', '--ignore-scripts', '--include=dev', '--include=optional', '--no-audit', '--no-fund'];
  // npm passes its own options down, so those of a global install or a dry run are undone.
  const here = [`--prefix=${root}`, '--global=false', '--location=project', '--dry-run=false', '--loglevel=error'];
  const { status } = spawnSync(node, [npm, 'install', ...flags, ...here], { cwd: root, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 2);
}

/** npm would link the global package to its temporary clone, delete that, and report success (npm/cli#3692). */
function refuseBrokenInstall() {
  const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global: global, npm_config_install_links: copies } = process.env;
  if (!isFromGit || global !== 'true' || copies === 'true') return;
  console.error(
    'npm cannot install a package from git globally unless you add --install-links. Run it again with that.',
  );
  process.exit(2);
}

refuseBrokenInstall();
endWithNpm('scripts/run.js');
// npm passes over an optional package without a word, if its download fails or it asks for a newer Node than npm runs on.
for (let attempt = 1; attempt <= 3 && !isInstalled(); attempt++) {
  console.error(attempt === 1 ? 'Installing the dependencies…' : 'Installing those that npm left out…');
  install(findNode24() ?? process.execPath);
}
const [name, ...parameters] = process.argv.slice(2);
await runOnNode24(new URL(`${name}.ts`, import.meta.url), parameters);
