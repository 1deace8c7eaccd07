import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { spawnCli } from '../../support/cli.ts';
import { publication, situation } from '../../support/feeds.ts';
import { writeFiles } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const sound = publication([situation('A')]);
const invalid = sound.replace('certain', 'sure');

function commandLine(files = {}) {
  const cwd = writeFiles(scratchFolder(), files);
  const temporary = scratchFolder();
  const env = { ...process.env, TMPDIR: temporary, TEMP: temporary, TMP: temporary };
  function start(line, input = '') {
    const [command, ...rest] = line.split(' ');
    const started = spawnCli([command, '--data', 'data', '--schemas', OWN_SCHEMA, ...rest], { cwd, env });
    started.child.stdin.on('error', () => {}).end(input);
    return started;
  }
  return { cwd, temporary, start, run: (line, input) => start(line, input).finished };
}

const verdicts = ({ stdout }) => JSON.parse(stdout).messages.map(({ source, verdict }) => `${source} ${verdict}`);

describe('standard input', () => {
  it.each(['-', '/dev/stdin'])('is checked as %s, is in the evidence, and leaves no copy', async (name) => {
    const { cwd, temporary, run } = commandLine();
    expect(verdicts(await run(`check ${name} --format json --evidence e.zip`, invalid))).toEqual([`${name} invalid`]);
    const files = await readZip(join(cwd, 'e.zip'), (path) => path.endsWith('.xml'));
    expect([...files.values()].map(String)).toEqual([invalid]);
    expect(readdirSync(temporary)).toEqual([]);
  });

  it('is imported beside the matches of a pattern', async () => {
    const { stdout } = await commandLine({ 'a.xml': sound }).run('import *.xml - --supplier a', sound);
    expect(stdout).toMatch(/^a\.xml: 1 record, \+1.*\n-: 1 record, \+0/);
  });

  it('can hold the schema', async () => {
    const { run } = commandLine({ 'a.xml': invalid });
    expect(verdicts(await run('check a.xml --schemas - --format json', readFileSync(OWN_SCHEMA)))).toEqual([
      'a.xml invalid',
    ]);
  });
});

it('expands patterns by name, takes no file twice, and says what it passed over', async () => {
  const names = ['10.xml', '9.xml', '[1].xml', 'in/a.xml', 'in/deep/b.xml', 'in/content'];
  const { run } = commandLine(Object.fromEntries(names.map((name) => [name, sound])));
  const result = await run('check [0-9]*.xml [1].xml in/** --format json');
  expect(verdicts(result)).toEqual(
    ['9.xml', '10.xml', '[1].xml', join('in', 'a.xml'), join('in', 'deep', 'b.xml')].map((name) => `${name} valid`),
  );
  expect(result.stderr).toMatch(/Passed over 1 file in in, .*: content\./);
});

it.each([
  ['check b*.xml', /No file or folder matches b\*\.xml/],
  ['check - -', /only once/],
  ['check a.xml --schemas empty', /empty holds no schema/],
  ['check a.xml --schemas *.xml', /--schemas takes one file or folder, but \*\.xml matches 2/],
  ['check a.xml --evidence -', /cannot go to standard output/],
])('exits 2 and says why for: %s', async (line, reason) => {
  const result = await commandLine({ 'a.xml': sound, 'c.xml': sound, 'empty/notes.txt': '' }).run(line);
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(reason) });
});

it('serves with a settings file that misspells a rule, and names the rule', async () => {
  const supplier = { name: 'Roads', paused: true, rules: { 'version-fromat': 'off' } };
  const config = JSON.stringify({ suppliers: [{ ...supplier, source: { kind: 'folder', path: 'inbox' } }] });
  const { firstLine, output } = commandLine().start('serve --config -', config);
  expect(await firstLine).toMatch(/^http:/);
  await expect.poll(() => output.stderr).toMatch(/"Roads".*no rule "version-fromat". The nearest is "version-format"/);
});
