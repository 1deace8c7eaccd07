import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { CLI_MAIN, runCli, spawnCli } from '../../support/cli.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { propertyOptions } from '../../support/property.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

const SITUATIONS = 40;

/** Snapshots in which every record has the snapshot's number as its version. */
function setUp(snapshots, comment = () => undefined) {
  const folder = scratchFolder();
  const [dataDir, feeds] = [join(folder, 'data'), join(folder, 'feeds')];
  mkdirSync(feeds);
  for (let version = 1; version <= snapshots; version++) {
    const situations = Array.from({ length: SITUATIONS }, (_, id) =>
      situation(id, record(id, { version, comment: comment(version) })),
    );
    writeFileSync(join(feeds, `${version}.xml`), publication(situations, { method: 'snapshot' }));
  }
  const common = ['--data', dataDir, '--schemas', OWN_SCHEMA];
  return {
    folder,
    dataDir,
    feeds,
    common,
    importing: (path = feeds, name = 'a') => ['import', path, '--supplier', name, ...common],
  };
}

async function contentOf(dataDir) {
  const { store, maintenance, suppliers, close } = await testWorkspace({ dataDir, schemas: OWN_SCHEMA });
  const rows = (await Array.fromAsync(store.records.rows())).flat();
  const messages = store.messages.list();
  const sizes = await Promise.all(
    messages.map(async ({ id }) => Buffer.concat(await Array.fromAsync(store.messages.bytes(id))).length),
  );
  await maintenance.verify();
  await close();
  expect(sizes).toEqual(messages.map(({ size }) => size));
  return {
    rows,
    messages,
    versions: [...new Set(rows.map(({ summary }) => summary.version))],
    notice: maintenance.notice(),
    suppliers: suppliers.list(),
  };
}

const receiptsIn = (dataDir) => globSync('archive/receipts/*/*.json', { cwd: dataDir }).length;
const until = (condition) => vi.waitUntil(condition, { interval: 1, timeout: 30_000 });

const moments = await fc.sample(fc.tuple(fc.integer({ min: 1, max: 8 }), fc.nat(60)), propertyOptions(4));
const removals = await fc.sample(fc.integer({ min: 1, max: 50 }), propertyOptions(2));

describe('SIGKILL', () => {
  it.each(moments)(
    'after %i files and %i ms of an import leaves each delivery whole or absent',
    async (files, delay) => {
      const { dataDir, importing } = setUp(40);
      const { child, finished } = spawnCli(importing());
      await until(() => receiptsIn(dataDir) > files);
      await setTimeout(delay);
      child.kill('SIGKILL');
      const { stdout, status } = await finished;
      const { rows, messages, versions, notice } = await contentOf(dataDir);
      expect([status, notice, rows.length]).toEqual([null, undefined, SITUATIONS]);
      expect(versions).toEqual([String(messages.length)]);
      expect(messages.length).toBeGreaterThanOrEqual(stdout.split('\n').length - 1);
    },
  );

  it.each(removals)('after a clean-up has removed %i messages loses nothing that is kept', async (removed) => {
    const { dataDir, feeds, importing } = setUp(60);
    await runCli(importing());
    writeFileSync(join(dataDir, 'settings.json'), JSON.stringify({ retention: { days: 1e-9 } }));
    const database = new DatabaseSync(join(dataDir, 'store.db'));
    database.exec("DELETE FROM notes WHERE name = 'cleaned-at'");
    database.close();
    const { child, finished } = spawnCli(importing(join(feeds, '60.xml')));
    await until(() => receiptsIn(dataDir) <= 60 - removed);
    child.kill('SIGKILL');
    await finished;
    const { rows, versions, notice, messages } = await contentOf(dataDir);
    expect([notice, rows.length, versions, messages[0].outcome]).toEqual([undefined, SITUATIONS, ['60'], 'applied']);
  });
});

// The limit on a file's size makes writes fail as a full disk does, and needs no privileges.
it.skipIf(process.platform === 'win32').each([
  ['the archive', 30_000, 1],
  ['the database', 6000, 2],
])('says so when the disk is too full for %s, and loses nothing', async (_, noise, kept) => {
  const { dataDir, feeds, importing } = setUp(2, (version) =>
    version === 2 ? randomBytes(noise).toString('hex') : undefined,
  );
  await runCli(importing(join(feeds, '1.xml')));
  const limited = [
    '-c',
    'ulimit -f 500 && exec "$@"',
    'bash',
    process.execPath,
    CLI_MAIN,
    ...importing(join(feeds, '2.xml')),
  ];
  const { status, stderr } = spawnSync('bash', limited, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/disk.* full.*Free some space/)]);
  const { versions, messages } = await contentOf(dataDir);
  expect([versions, messages.length]).toEqual([[String(kept)], kept]);
});

describe('a worker that dies', () => {
  // A small message is checked without a worker.
  const longComment = () => 'x'.repeat(50_000);
  const dying = (call, marker = '') => ({
    env: {
      ...process.env,
      DIE_AT: call,
      DIED_MARKER: marker,
      NODE_OPTIONS: `--import=${pathToFileURL(join(import.meta.dirname, '../../support/die-once.ts'))}`,
    },
  });

  it.each(['readBatch', 'commitDelivery'])('in %s is replaced, and the delivery is applied', async (call) => {
    const { folder, dataDir, importing } = setUp(1, longComment);
    const { status } = await runCli(importing(), dying(call, join(folder, 'died')));
    expect([status, existsSync(join(folder, 'died'))]).toEqual([0, true]);
    expect((await contentOf(dataDir)).rows).toHaveLength(SITUATIONS);
  });

  it('every time is named as the cause, and the message stays in the archive', async () => {
    const { dataDir, importing } = setUp(1, longComment);
    expect((await runCli(importing(), dying('readBatch'))).stderr).toMatch(/archived.*A worker thread died/);
    expect((await contentOf(dataDir)).messages).toMatchObject([{ outcome: 'unreadable' }]);
  });
});

it.each([
  ['its header', () => 0],
  ['its middle', (size) => Math.floor(size / 8192) * 4096],
])('sets a database aside that is damaged in %s, and rebuilds it from the archive', async (_, offsetIn) => {
  const { dataDir, importing, common } = setUp(3);
  await runCli(importing());
  const before = await contentOf(dataDir);
  const path = join(dataDir, 'store.db');
  const offset = offsetIn(statSync(path).size);
  writeFileSync(path, readFileSync(path).fill(0xaa, offset, offset + 16_384));
  expect((await runCli(['list', ...common])).stderr).toMatch(/damaged.*set aside/);
  const after = await contentOf(dataDir);
  expect([after.rows, after.suppliers]).toEqual([before.rows, before.suppliers]);
  expect(after.messages.map(({ id }) => id)).toEqual(before.messages.map(({ id }) => id));
  expect(readdirSync(dataDir).some((name) => name.startsWith('store.db.damaged-'))).toBe(true);
});

it('refuses a store from a newer release, and leaves it untouched', async () => {
  const { dataDir, importing } = setUp(1);
  await runCli(importing());
  const database = new DatabaseSync(join(dataDir, 'store.db'));
  database.exec('PRAGMA user_version = 999');
  database.close();
  const state = () => [
    readdirSync(dataDir, { recursive: true }),
    readFileSync(join(dataDir, 'store.db')).toString('hex'),
  ];
  const before = state();
  expect(await runCli(importing())).toMatchObject({ status: 2, stderr: expect.stringContaining('newer release') });
  expect(state()).toEqual(before);
});

it('lets several processes write to one new folder at once', async () => {
  const { dataDir, feeds, importing } = setUp(8);
  const runs = await Promise.all(['a', 'a', 'b'].map((name) => runCli(importing(feeds, name))));
  expect(runs.map(({ status, stderr }) => [status, stderr.replace(/^(Reading|Applying|Cleaning).*\n/gm, '')])).toEqual([
    [0, ''],
    [0, ''],
    [0, ''],
  ]);
  const { rows, messages, versions, suppliers } = await contentOf(dataDir);
  expect([rows.length, messages.length, versions, suppliers.length]).toEqual([2 * SITUATIONS, 24, ['8'], 2]);
});
