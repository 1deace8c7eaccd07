import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openPaths } from '../../../electron/ingest/open-files.ts';
import { loadLocationTables } from '../../../electron/reference/locations/library.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { alertC, TABLE, tableFiles, writeTable, zipOf } from '../../support/location-table.ts';
import { tag } from '../../support/reading.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testServices } from '../../support/workspace.ts';

async function start() {
  const services = await testServices({ schemas: scratchFolder() });
  const call = async (path, init) => {
    const response = await services.app.request(`/api/locations/tables${path}`, init);
    return { status: response.status, body: await response.json().catch(() => undefined) };
  };
  const upload = (files) => {
    const body = new FormData();
    for (const [name, bytes] of files) body.append('files', new File([bytes], name));
    return call('/upload', { method: 'POST', body });
  };
  const byPath = (path) =>
    call('/path', { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ path }) });
  return { ...services, call, upload, byPath };
}

const withPoint = (row) => tableFiles({ ...TABLE, POINTS: [...TABLE.POINTS, row] });

describe('importing a location table', () => {
  it('places the records already stored, and removing it unplaces them', async () => {
    const { call, upload, app, ...services } = await start();
    const feed = join(scratchFolder(), 'feed.xml');
    const location = tag('groupOfLocations', alertC('alertCPoint', { primary: 102 }));
    writeFileSync(feed, publication([situation('s', record('r', { location }))]));
    await openPaths(services, [feed]);
    const listed = async () => (await app.request('/api/records')).text();
    expect(await listed()).toContain('Import table 7 of country B');

    const { body } = await upload([['table.zip', await zipOf(tableFiles())]]);
    expect(body).toMatchObject({ id: 'b-7-2.1', country: 'Lowland', version: '2.1', points: 8, lines: 3, areas: 3 });
    expect(await listed()).toContain('"anchor":[5,52.1]');

    expect((await call(`/${body.id}`, { method: 'DELETE' })).status).toBe(204);
    expect(await listed()).not.toContain('"anchor"');
  });

  it('takes a zip or a folder, by path or uploaded, and keeps one copy of a version', async () => {
    const { call, upload, byPath } = await start();
    const parent = scratchFolder();
    const nested = tableFiles().map(([name, bytes]) => [`export/${name.toLowerCase()}`, bytes]);
    writeFileSync(join(parent, 'table.zip'), await zipOf(nested));
    const paths = [
      join(parent, 'table.zip'),
      writeTable(join(parent, 'unpacked')),
      join(parent, 'unpacked/POINTS.DAT'),
      parent,
    ];
    for (const path of paths) expect((await byPath(path)).body.points).toBe(8);
    expect((await upload(tableFiles())).body.points).toBe(8);
    expect((await call('')).body).toMatchObject([{ id: 'b-7-2.1' }]);
  });

  it('refuses what is no table, saying where and why, and keeps nothing', async () => {
    const { call, upload, byPath } = await start();
    const errorFor = async (files) => (await upload(files)).body.error;
    const climbing = Buffer.from(
      (await zipOf([['xx/POINTS.DAT', Buffer.from('x')]])).toString('latin1').replaceAll('xx/', '../'),
      'latin1',
    );
    const twice = [...tableFiles(), ...tableFiles().map(([name, bytes]) => [`old/${name}`, bytes])];
    expect(await errorFor([['notes.zip', Buffer.from('not a zip')]])).toContain('notes.zip is not a zip');
    expect(await errorFor([['climbing.zip', climbing]])).toContain('invalid relative path');
    expect(await errorFor([['two.zip', await zipOf(twice)]])).toContain('Import one table at a time');
    expect(await errorFor(tableFiles().slice(1))).toContain('lacks COUNTRIES.DAT');
    expect(await errorFor(withPoint([105, '', '', '', '', '', '398547.16', '6956296.21']))).toContain(
      'POINTS.DAT, line 10',
    );
    expect(await errorFor(withPoint(['x', '', '', '', '', '', 5, 52]))).toContain('LCD is "x"');
    expect(await errorFor(tableFiles({ ...TABLE, POINTS: TABLE.POINTS.slice(1) }))).toContain(
      'POINTS.DAT has no header line',
    );
    expect((await byPath(join(scratchFolder(), 'gone'))).body.error).toContain('There is no location table at');
    expect((await call('/..%2Fsettings', { method: 'DELETE' })).status).toBe(404);
    expect((await call('')).body).toEqual([]);
  });

  it('refuses a zip that unpacks past the limit', async () => {
    const { upload } = await start();
    const bomb = await zipOf([['POINTS.DAT', Buffer.alloc(65 * 2 ** 20)]]);
    expect((await upload([['bomb.zip', bomb]])).body.error).toContain('limit of 64 MiB');
  });

  it("keeps a table's own text out of the file's path", async () => {
    const { upload, dataDir } = await start();
    await upload(
      tableFiles({
        ...TABLE,
        LOCATIONDATASETS: [
          ['CID', 'TABCD', 'VERSION'],
          [39, 7, '/../../x'],
        ],
      }),
    );
    expect(readdirSync(join(dataDir, 'locations'))).toEqual(['b-7-_.._.._x.jsonl']);
  });

  it('loads a table once, and shows a damaged one without using it', async () => {
    const { call, upload, dataDir } = await start();
    await upload(tableFiles());
    const [table] = await loadLocationTables(dataDir);
    expect((await loadLocationTables(dataDir))[0]).toBe(table);
    truncateSync(join(dataDir, 'locations', `${table.id}.jsonl`), 400);
    expect(await loadLocationTables(dataDir)).toEqual([]);
    expect((await call('')).body).toEqual([{ id: table.id, info: null }]);
  });
});
