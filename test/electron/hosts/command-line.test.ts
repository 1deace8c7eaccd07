import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const sound = publication([situation('A', record('A-1', { severity: 'high', comment: 'Two cars' }))]);
const invalid = sound.replace('certain', 'certian');

function folderWith(files) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'feeds'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const shared = ['--data', 'data', '--schemas', OWN_SCHEMA, '--at', '2026-01-05T09:00:00Z'];
  return { cwd, run: (line) => runCli([...line.split(' '), ...shared], { cwd }) };
}

describe('check', () => {
  it('reports in the order given, exits 1 for an error, and stores nothing', async () => {
    const { cwd, run } = folderWith({ 'a.xml': sound, 'b.xml': invalid, 'c.xml': '<html></html>' });
    const { status, stdout } = await run('check b.xml c.xml a.xml --format json');
    const finding = { rule: 'schema', severity: 'error', line: 11, column: 1, recordId: 'A-1' };
    expect(status).toBe(1);
    expect(JSON.parse(stdout).messages).toMatchObject([
      { source: 'b.xml', verdict: 'invalid', findings: expect.arrayContaining([expect.objectContaining(finding)]) },
      { source: 'c.xml', verdict: 'unreadable' },
      {
        source: 'a.xml',
        version: '2',
        publication: 'SituationPublication',
        situations: 1,
        records: 1,
        verdict: 'valid',
      },
    ]);
    expect(existsSync(join(cwd, 'data'))).toBe(false);
  });

  it('lets a warning pass unless told otherwise', async () => {
    const { run } = folderWith({ 'a.xml': sound.replace('>real<', '>test<') });
    const lines = ['', ' --fail-on warning', ' --fail-on warning --ignore not-real'];
    const results = await Promise.all(lines.map((flags) => run(`check a.xml${flags}`)));
    expect(results.map(({ status }) => status)).toEqual([0, 1, 0]);
  });
});

it.each([
  ['check missing.xml', /missing\.xml cannot be read: there is no such file/],
  ['check a.xml --ignore shema', /The nearest is "schema"/],
  ['import a.xml', /--supplier/],
  ['import feeds --supplier a', /holds no \.xml/],
  ['list --as-of 2026-02-30', /Give a time such as/],
  ['list --supplier nobody', /There is no supplier "nobody"/],
])('exits 2 and says why for: %s', async (line, reason) => {
  const result = await folderWith({ 'a.xml': sound }).run(line);
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(reason) });
});

it("imports a folder by name past an unreadable file, lists the records, and exports each file's bytes", async () => {
  const ended = publication([situation('B', record('B-1', { version: '2', lifecycle: 'cancel' }))]);
  const bodies = [sound, publication([situation('B')]), '<cut', ended];
  const names = ['feeds/1.xml.gz', 'feeds/2.xml', 'feeds/3.xml', 'feeds/10.xml'];
  const { cwd, run } = folderWith({
    ...Object.fromEntries(names.map((name, at) => [name, bodies[at]])),
    [names[0]]: gzipSync(sound),
  });
  expect(await run('import feeds --supplier a')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/3\.xml: unreadable/),
  });

  const listed = async (flags) => JSON.parse((await run(`list --format json${flags}`)).stdout);
  expect(await listed('')).toMatchObject([
    {
      supplier: 'a',
      situationId: 'A',
      id: 'A-1',
      version: '1',
      type: 'Accident',
      status: 'active',
      severity: 'high',
      start: '2026-01-05T08:00:00.000Z',
      end: null,
      comment: 'Two cars',
      geometry: { type: 'Point', coordinates: [5.1, 52.1] },
    },
  ]);
  expect((await listed(' --all')).map(({ status }) => status)).toEqual(['active', 'cancelled']);
  expect(await listed(' --as-of 2020-01-01')).toEqual([]);

  expect((await run('export --out out')).status).toBe(0);
  const files = readdirSync(join(cwd, 'out'), { recursive: true }).filter((name) => name.endsWith('.xml'));
  expect(files.sort().map((name) => readFileSync(join(cwd, 'out', name), 'utf8'))).toEqual(bodies);
});
