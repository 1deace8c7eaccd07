import { appendFileSync, cpSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { build } from 'vite';
import { expect, it } from 'vitest';
import { hashReadingCode, READING_VERSION } from '../../../electron/storage/database/reading-version.ts';
import { root } from '../../../scripts/project.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testServices } from '../../support/workspace.ts';

it('changes with the checking code, all that it imports and its libraries, and with nothing else', () => {
  const copy = scratchFolder();
  for (const name of ['shared', 'electron', 'package-lock.json', ...globSync('resources/**/*.json', { cwd: root })]) {
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  let version = hashReadingCode(copy);
  expect(version).toBe(READING_VERSION);
  function hasChanged(): boolean {
    const before = version;
    version = hashReadingCode(copy);
    return version !== before;
  }
  function changesWith(file: string): boolean {
    appendFileSync(join(copy, file), '\n');
    return hasChanged();
  }
  const shaping = [
    'electron/checking/worker/piece-worker.ts',
    'shared/document/parse.ts',
    'shared/locations/coordinates.ts',
    'shared/publications/situations/reading/impact.ts',
    'shared/publications/situations/rules/time-order.ts',
    'shared/rules/message/decimal-comma.ts',
  ];
  expect(shaping.filter(changesWith)).toEqual(shaping);
  expect(['electron/main.ts', 'shared/reports/formats/html.ts'].filter(changesWith)).toEqual([]);

  const lock = JSON.parse(readFileSync(join(copy, 'package-lock.json'), 'utf8'));
  lock.packages['node_modules/libxml2-wasm'].version = '0.0.0';
  writeFileSync(join(copy, 'package-lock.json'), JSON.stringify(lock));
  expect(hasChanged()).toBe(true);
});

it('is the same in the bundles, which read no source for it', async () => {
  const { output } = await build({
    root,
    configFile: join(root, 'vite.main.config.ts'),
    logLevel: 'silent',
    build: { write: false },
  });
  const code = output.map((chunk) => chunk.code).join('');
  expect([code.includes(`"${READING_VERSION}"`), code.includes('hashReadingCode')]).toEqual([true, false]);
});

it.each([1, 2, 'another hash'])('reads a store of version %j again, and keeps its records unchanged', async (note) => {
  const dataDir = scratchFolder();
  cpSync(join(root, 'test/fixtures/stores/format-2'), dataDir, { recursive: true });
  const inStore = (work) => {
    const database = new DatabaseSync(join(dataDir, 'store.db'));
    const result = work(database);
    database.close();
    return result;
  };
  inStore((database) =>
    database.exec(`UPDATE notes SET value = '${JSON.stringify(note)}' WHERE name = 'reading-version';
      UPDATE states SET digest = 'old ' || digest, inherited = 'old';
      UPDATE contents SET summary = json_set(summary, '$.severity', 'lowest');
      UPDATE pieces SET result = json_set(result, '$.records', json('[]'))`),
  );

  const { ingest, suppliers, store, close } = await testServices({ dataDir, schemas: scratchFolder() });
  const same = record('A-1', { version: 2, severity: 'high', comment: 'Straße gesperrt' });
  const body = [Buffer.from(publication([situation('A', same)], { time: '2026-01-05T09:02:00Z' }))];
  const message = await ingest.deliver(suppliers.byName('Polled'), body, { channel: 'pull', source: 'test' });
  expect(message).toMatchObject({ records: 1, changes: { added: 0, updated: 0, ended: 2 } });
  const rows = (await Array.fromAsync(store.records.rows())).flat();
  expect(rows.find(({ summary }) => summary.id === 'A-1').summary.severity).toBe('high');
  await close();
  const { value } = inStore((database) =>
    database.prepare("SELECT value FROM notes WHERE name = 'reading-version'").get(),
  );
  expect(JSON.parse(value)).toBe(READING_VERSION);
});
