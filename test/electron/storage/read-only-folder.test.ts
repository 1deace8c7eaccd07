import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI_MAIN, runCli } from '../../support/cli.ts';
import {
  checksumsIn,
  deliverSnapshot,
  FORMAT_1,
  liveVersions,
  makeDataFolder,
  snapshot,
} from '../../support/data-folders.ts';
import { canMount, readOnlyMountOf, smallDisk } from '../../support/disks.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf } from '../../support/viewer.ts';
import { OWN_SCHEMA, testServices, testWorkspace } from '../../support/workspace.ts';

/** Each makes a folder, and gives the number of its messages and the versions of its live records. */
const FOLDERS = {
  'closed in order': (dataDir) => makeDataFolder(dataDir).then(() => [3, ['3']]),
  'left by a kill': (dataDir) => makeDataFolder(dataDir, { killed: true }).then(() => [3, ['3']]),
  async 'with a write-ahead log but not its index'(dataDir) {
    rmSync(join(await makeDataFolder(dataDir, { killed: true }), 'store.db-shm'));
    return [3, ['3']];
  },
  async 'with messages that are archived but not applied'(dataDir) {
    rmSync(join(await makeDataFolder(dataDir, { killed: true }), 'store.db-wal'));
    return [3, ['3']];
  },
  async 'with a damaged database'(dataDir) {
    const path = join(await makeDataFolder(dataDir), 'store.db');
    writeFileSync(path, readFileSync(path).fill(0xaa, 0, 16_384));
    return [3, ['3']];
  },
  'of format 1'(dataDir) {
    cpSync(FORMAT_1, dataDir, { recursive: true });
    return [4, ['2', '1', '1']];
  },
};

describe.skipIf(!canMount)('on a read-only mount (needs the right to mount)', () => {
  async function opened(make = FOLDERS['closed in order']) {
    const disk = smallDisk();
    const dataDir = join(disk.folder, 'data');
    const content = await make(dataDir);
    disk.remount('ro');
    const services = await testServices({ dataDir, schemas: OWN_SCHEMA });
    return { disk, services, content, ...driverOf(services) };
  }

  it.each(Object.keys(FOLDERS))('a folder %s is read and exported', async (name) => {
    const { services, call, content } = await opened(FOLDERS[name]);
    const { files } = await call('POST', '/exports/saved', { path: scratchFolder() });
    expect([files, await liveVersions(services)]).toEqual(content);
    expect(await call('GET', '/storage/notice')).toMatchObject({ writeFault: 'read-only' });
  });

  it('messages are compared, and whatever would write says why it cannot', async () => {
    const { services, call } = await opened();
    const [{ id, supplierId }, before] = services.store.messages.list();
    expect((await call('GET', `/messages/${id}/comparison?before=${before.id}`)).counts.changed).toBe(1);
    for (const [method, path, json] of [
      ['PATCH', '/settings', { theme: 'dark' }],
      ['POST', '/storage/clean-up'],
      ['PUT', `/messages/${id}/pin`, { pinned: true }],
      ['POST', '/messages/validation', {}],
      ['POST', '/suppliers', { name: 'New', source: { kind: 'file' } }],
      ['DELETE', `/suppliers/${supplierId}`],
    ]) {
      await expect(call(method, path, json)).rejects.toThrow(/data folder .* is read-only/);
    }
    await expect(deliverSnapshot(services, 4)).rejects.toThrow(/data folder .* is read-only/);
    expect(await liveVersions(services)).toEqual(['3']);
  });

  it('deliveries go on once the folder can be written', async () => {
    const { disk, services, call } = await opened();
    disk.remount('rw');
    await deliverSnapshot(services, 4);
    expect(await liveVersions(services)).toEqual(['4']);
    expect(await call('GET', '/storage/notice')).toMatchObject({ writeFault: null });
  });

  it('what another process writes to the folder is shown', async () => {
    const dataDir = await makeDataFolder(scratchFolder());
    const folder = readOnlyMountOf(dataDir);
    const reader = await testWorkspace({ dataDir: folder, schemas: OWN_SCHEMA });
    const file = join(scratchFolder(), '4.xml');
    writeFileSync(file, snapshot(4));
    await runCli(['import', file, '--supplier', 'S', '--data', dataDir, '--schemas', OWN_SCHEMA]);
    await reader.maintenance.recheck();
    expect([reader.store.messages.list().length, await liveVersions(reader)]).toEqual([4, ['4']]);
  });
});

/** Root may write whatever the permissions say. */
const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
const canRunAsUser =
  process.platform !== 'win32' && spawnSync(process.execPath, [CLI_MAIN, '--version'], USER).status === 0;

it.skipIf(!canRunAsUser).each(['closed in order', 'left by a kill', 'of format 1'])(
  'the commands read a folder %s without the right to write, and leave no trace',
  async (name) => {
    const [dataDir, outside] = [scratchFolder(), scratchFolder()];
    const [messages, versions] = await FOLDERS[name](dataDir);
    spawnSync('chmod', ['-R', 'a+rX,a-w', dataDir]);
    onTestFinished(() => void spawnSync('chmod', ['-R', 'u+w', dataDir]));
    chmodSync(outside, 0o777);
    const before = checksumsIn(dataDir);
    const options = { ...USER, env: { ...process.env, TMPDIR: outside } };
    const run = (...args) => runCli([...args, '--data', dataDir, '--schemas', OWN_SCHEMA], options);
    const out = join(outside, 'out');

    expect(JSON.parse((await run('list', '--format', 'json')).stdout)).toHaveLength(versions.length);
    expect(await run('export', '--out', out)).toMatchObject({
      status: 0,
      stdout: `${messages} messages written to ${out}\n`,
    });
    const first = join(out, readdirSync(out).sort()[0]);
    expect(await run('check', first)).toMatchObject({ status: 0 });
    expect(await run('import', first, '--supplier', 'S')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`The data folder ${dataDir} is read-only`),
    });
    expect([checksumsIn(dataDir), readdirSync(outside)]).toEqual([before, ['out']]);
  },
);
