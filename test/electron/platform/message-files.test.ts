import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { create } from 'tar';
import { describe, expect, it } from 'vitest';
import { zipOf } from '../../../electron/outputs/exports/zip-stream.ts';
import { messageFilesAt } from '../../../electron/platform/files/message-files.ts';
import { TemporaryFiles } from '../../../electron/platform/files/temporary-files.ts';
import { writeFiles } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';

const tar = (gzip) => (files) => buffer(create({ cwd: writeFiles(scratchFolder(), files), gzip }, Object.keys(files)));
const zip = (files) =>
  buffer(zipOf(Object.entries(files).map(([path, text]) => ({ path, content: () => [Buffer.from(text)] }))));

async function find(bytes, maxBytes = 10_000_000) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'saved'), bytes);
  const warnings = [];
  using temporary = new TemporaryFiles();
  const search = { temporary, maxBytes: () => maxBytes, warn: (text) => warnings.push(text) };
  const files = await messageFilesAt(join(folder, 'saved'), search);
  const names = files.map(({ name }) => relative(folder, name).replaceAll('\\', '/'));
  return { names, texts: files.map(({ path }) => readFileSync(path, 'utf8')), files, warnings };
}

describe.each([
  ['zip', zip],
  ['tar', tar(false)],
  ['tar.gz', tar(true)],
])('a %s', (_, pack) => {
  const long = Array.from({ length: 300_000 }, (_, index) => index).join();

  it('stands for its messages by name, and its other files are named', async () => {
    const deep = `${'long-'.repeat(30)}/é.xml`;
    const found = await find(
      await pack({ '10.xml': long, 'a.txt': 'x', 'b.txt': long, '._9.xml': '', '9.xml': '', [deep]: 'c' }),
    );
    expect(found.names).toEqual(['saved/9.xml', 'saved/10.xml', `saved/${deep}`]);
    expect(found.texts).toEqual(['', long, 'c']);
    expect(found.warnings).toEqual([expect.stringMatching(/Passed over 2 files .*: a\.txt and b\.txt/)]);
    expect(found.files.some(({ path }) => existsSync(path))).toBe(false);
  });

  it('stands for its only file, whatever that is called', async () => {
    expect((await find(await pack({ content: 'a' }))).names).toEqual(['saved/content']);
  });

  it('gives none of its files when it is cut off or past the limit', async () => {
    const bytes = await pack({ '1.xml': 'a', '2.xml': long });
    expect(await find(bytes.subarray(0, -5000))).toMatchObject({
      names: ['saved'],
      warnings: [expect.stringContaining('could not be read')],
    });
    expect(await find(bytes, 10_000)).toMatchObject({
      names: ['saved'],
      warnings: [expect.stringContaining('limits.messageBytes')],
    });
  });
});
