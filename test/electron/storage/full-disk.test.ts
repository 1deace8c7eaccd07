import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, it, vi } from 'vitest';
import { runCli, spawnCli } from '../../support/cli.ts';
import { deliverSnapshot, FORMAT_1, liveVersions, makeDataFolder, snapshot } from '../../support/data-folders.ts';
import { canMount, smallDisk } from '../../support/disks.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf } from '../../support/viewer.ts';
import { OWN_SCHEMA, testServices, testWorkspace } from '../../support/workspace.ts';

const MANY = { count: 8, bytes: 60_000 };
const KEEP_LITTLE = { retention: { archiveBytes: 1 } };

/** The released fixture has too little to remove, so a larger store is taken back to its tables. */
function toFormat1(dataDir) {
  const database = new DatabaseSync(join(dataDir, 'store.db'));
  const later = "SELECT name FROM sqlite_schema WHERE type = 'table' AND (name GLOB 'item*' OR name GLOB 'sample*')";
  database.exec('PRAGMA foreign_keys = OFF; ALTER TABLE states DROP addresses');
  database.exec('ALTER TABLE message_details DROP defects; ALTER TABLE contents DROP detour');
  for (const { name } of database.prepare(later).all()) database.exec(`DROP TABLE ${name}`);
  database.exec(`DROP INDEX messages_by_time; ALTER TABLE states DROP published_at; ALTER TABLE states DROP restarted;
    ALTER TABLE predefined_locations DROP message_id; DELETE FROM notes WHERE supplier_id = ''; PRAGMA user_version = 1`);
  database.close();
}

const FOLDERS = {
  'closed in order': (dataDir) => makeDataFolder(dataDir, MANY),
  'left by a kill': (dataDir) => makeDataFolder(dataDir, { ...MANY, killed: true }),
  'of format 1': (dataDir) => makeDataFolder(dataDir, MANY).then(toFormat1),
};

async function onDisk(make) {
  const disk = smallDisk(16);
  const dataDir = join(disk.folder, 'data');
  await make(dataDir);
  const open = async () => {
    const services = await testServices({ dataDir, schemas: OWN_SCHEMA });
    return { services, ...driverOf(services) };
  };
  return { disk, dataDir, open };
}

describe.skipIf(!canMount)('on a disk without a free byte (needs the right to mount)', () => {
  it.each([...Object.keys(FOLDERS), 'that is open'])('a clean-up makes room in a folder %s', async (name) => {
    const { disk, dataDir, open } = await onDisk(FOLDERS[name] ?? FOLDERS['closed in order']);
    if (FOLDERS[name]) disk.fill();
    const { services, call } = await open();
    disk.fill();
    await expect(deliverSnapshot(services, 9)).rejects.toThrow(/is full/);
    expect(await call('GET', '/storage/notice')).toMatchObject({ writeFault: 'full' });
    expect(await call('POST', '/exports/saved', { path: scratchFolder() })).toMatchObject({ files: 8 });

    await call('PATCH', '/settings', KEEP_LITTLE);
    await call('POST', '/storage/clean-up');
    expect([services.store.messages.list().length, await liveVersions(services)]).toEqual([1, ['8']]);
    expect(readdirSync(join(dataDir, 'archive/checkpoints'))).toHaveLength(1);
    expect(await call('GET', '/storage/notice')).toMatchObject({ writeFault: null });
    await deliverSnapshot(services, 9);
    await vi.waitFor(
      () => expect(readFileSync(join(dataDir, 'settings.json'), 'utf8')).toContain('archiveBytes'),
      10_000,
    );

    await services.close();
    disk.makeRoom();
    rmSync(join(dataDir, 'store.db'));
    const rebuilt = await testWorkspace({ dataDir, schemas: OWN_SCHEMA });
    expect([await liveVersions(rebuilt), rebuilt.maintenance.notice()]).toEqual([['9'], undefined]);
  });

  it('a clean-up that frees too little says so, and what it removed is not taken for lost', async () => {
    const { disk, dataDir, open } = await onDisk((folder) => makeDataFolder(folder, { count: 2 }));
    disk.fill();
    const { services, call } = await open();
    await call('PATCH', '/settings', KEEP_LITTLE);
    await expect(call('POST', '/storage/clean-up')).rejects.toThrow(/still full/);
    expect(services.store.messages.list()).toHaveLength(1);
    await services.close();
    disk.makeRoom();
    const exported = await runCli(['export', '--out', scratchFolder(), '--data', dataDir]);
    expect(exported).toMatchObject({ status: 0, stdout: expect.stringMatching(/^1 message/) });
    expect(existsSync(join(dataDir, 'archive/removal-unfinished'))).toBe(false);
  });

  it('deliveries go on once space is freed elsewhere', async () => {
    const { disk, open } = await onDisk(makeDataFolder);
    disk.fill();
    const { services } = await open();
    await expect(deliverSnapshot(services, 4)).rejects.toThrow(/is full/);
    disk.makeRoom();
    await deliverSnapshot(services, 4);
    expect([await liveVersions(services), services.maintenance.writeFault()]).toEqual([['4'], undefined]);
  });

  it('list, export and serve start on a released store, and import says why it cannot', async () => {
    const { disk, dataDir } = await onDisk((folder) => cpSync(FORMAT_1, folder, { recursive: true }));
    disk.fill();
    const common = ['--data', dataDir, '--schemas', OWN_SCHEMA];
    // As on a computer with one disk.
    const options = { env: { ...process.env, TMPDIR: disk.folder } };
    const run = (...args) => runCli([...args, ...common], options);
    const file = join(scratchFolder(), 'a.xml');
    writeFileSync(file, snapshot(1));
    expect(JSON.parse((await run('list', '--format', 'json')).stdout)).toHaveLength(3);
    expect(await run('export', '--out', scratchFolder())).toMatchObject({ status: 0 });
    expect(await run('import', file, '--supplier', 'S')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is full'),
    });
    const address = new URL(await spawnCli(['serve', '--demo', ...common], options).firstLine);
    address.pathname = '/api/storage/notice';
    const headers = { authorization: `Bearer ${address.searchParams.get('token')}` };
    expect(await (await fetch(address.origin + address.pathname, { headers })).json()).toMatchObject({
      writeFault: 'full',
    });
  });
});
