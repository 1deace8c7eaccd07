import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { zipOf } from '../../../electron/outputs/exports/zip-stream.ts';
import { openSchemaLibrary } from '../../../electron/reference/schemas/library.ts';
import { assess } from '../../support/assess.ts';
import { publication, situation, V2 } from '../../support/feeds.ts';
import { schemaHost, writeFiles, xsd } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';

const OTHER = 'urn:other';
const MEBIBYTE = 2 ** 20;

const open = () => openSchemaLibrary({ dataDir: scratchFolder(), catalogue: [] });
const importing = (location) => xsd(V2, { imports: { [location]: OTHER } });
const zipped = (files) =>
  buffer(zipOf(Object.entries(files).map(([path, text]) => ({ path, content: () => [Buffer.from(text)] }))));
const upload = (library, ...zips) => library.importFiles('p', new Map(zips.map((zip, index) => [`${index}.zip`, zip])));

it("follows no XSD's import to a file or a server outside it", async () => {
  await using host = await schemaHost({ '/outside.xsd': xsd(OTHER) });
  const outside = writeFiles(scratchFolder(), { 'outside.xsd': xsd(OTHER) });
  const file = join(outside, 'outside.xsd');
  const library = open();
  for (const location of [file, pathToFileURL(file).href, `${host.url}/outside.xsd`, 'link/outside.xsd']) {
    const folder = writeFiles(scratchFolder(), { 'main.xsd': importing(location) });
    symlinkSync(outside, join(folder, 'link'), 'junction');
    await expect(library.importPath(join(folder, 'main.xsd'))).rejects.toThrow(/not among the files given/);
    await expect(upload(library, await zipped({ 'main.xsd': importing(location) }))).rejects.toThrow(/not among/);
  }
  expect([host.requests, await library.list()]).toEqual([[], []]);
});

it.each(['../a.xsd', '/xx/a.xsd', '..\\a.xsd'])('refuses a zip with the path %s', async (path) => {
  // The library that writes zips refuses such a path, so it is put in afterwards.
  const harmless = path.replace(/[./\\](?!xsd)/g, '_');
  const zip = (await zipped({ [harmless]: xsd(V2) })).toString('latin1').replaceAll(harmless, path);
  await expect(upload(open(), Buffer.from(zip, 'latin1'))).rejects.toThrow(/zip could not be read.*path/);
});

it('refuses a zip bomb, whether in one zip, in several, or with a false size', async () => {
  const library = open();
  const padded = (mebibytes) => zipped({ 'a.xsd': xsd(V2) + ' '.repeat(mebibytes * MEBIBYTE) });
  const [bomb, half] = [await padded(32), await padded(16)];
  await expect(upload(library, bomb)).rejects.toThrow(/limit of 32 MiB/);
  await expect(upload(library, half, half)).rejects.toThrow(/limit of 32 MiB/);
  const sizeInDirectory = bomb.lastIndexOf('PK\x01\x02') + 24;
  bomb.writeUInt32LE(1000, sizeInDirectory);
  await expect(upload(library, bomb)).rejects.toThrow(/zip could not be read/);
  expect(await library.list()).toEqual([]);
});

it('loads no external entity of an XSD, and does not expand one without end', async () => {
  await using host = await schemaHost({ '/entity': 'outside' });
  const withEntities = (declarations) => {
    const annotation = '<xs:annotation><xs:documentation>&e9;</xs:documentation></xs:annotation>';
    const text = `<!DOCTYPE xs:schema [${declarations}]>${xsd(V2).replace('<!--', `${annotation}<!--`)}`;
    return { schemas: join(writeFiles(scratchFolder(), { 'a.xsd': text }), 'a.xsd') };
  };
  const laughs = Array.from({ length: 10 }, (_, n) => `<!ENTITY e${n} "${n ? `&e${n - 1};`.repeat(10) : 'laugh'}">`);
  const feed = publication([situation('A')]);
  await assess(feed, withEntities(`<!ENTITY e9 SYSTEM "${host.url}/entity">`));
  expect(host.requests).toEqual([]);
  expect(await assess(feed, withEntities(laughs.join('')))).toMatchObject({
    verdict: 'unchecked',
    findings: [{ rule: 'schema-missing', message: expect.stringMatching(/entit/i) }],
  });
});
