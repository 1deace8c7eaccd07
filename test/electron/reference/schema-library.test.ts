import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { zipOf } from '../../../electron/outputs/exports/zip-stream.ts';
import { CATALOGUE } from '../../../electron/reference/schemas/catalogue.ts';
import { openSchemaLibrary } from '../../../electron/reference/schemas/library.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { V2 } from '../../support/feeds.ts';
import { schemaHost, writeFiles, xsd } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LEVEL_C = 'http://levelC/schema/3/d2Payload';
const COMMON = 'http://levelC/schema/3/common';
const MAIN = xsd(LEVEL_C, { root: 'payload', imports: { 'common.xsd': COMMON } });
const PROFILE = { 'main.xsd': MAIN, 'common.xsd': xsd(COMMON, { root: 'other' }) };

const folderOf = (files) => writeFiles(scratchFolder(), files);
const open = (options = {}) => openSchemaLibrary({ dataDir: scratchFolder(), catalogue: [], ...options });

async function chosen(library, namespace = V2, preferred = undefined) {
  const answer = await library.find({ namespaces: [namespace], preferred });
  return answer.set?.name ?? answer.missing;
}

async function officialHost() {
  const files = {
    '/2.0/a.xsd': xsd(V2, { version: '2.0' }),
    '/2.3/a.xsd': xsd(V2, { version: '2.3' }),
    '/fi-2.9/a.xsd': xsd(V2, { version: '2.9' }),
  };
  const host = await schemaHost(files);
  onTestFinished(host[Symbol.asyncDispose]);
  const catalogue = [host.entry('2.0', V2), host.entry('2.3', V2), host.entry('fi-2.9', V2, 'definitions')];
  const options = { dataDir: scratchFolder(), catalogue };
  return { files, requests: host.requests, options, library: open(options) };
}

describe('downloading', () => {
  it('fetches the highest official set once, at first need, and keeps it', async () => {
    const { library, requests, options } = await officialHost();
    expect(await library.list()).toEqual([]);
    expect(await Promise.all([chosen(library), chosen(library)])).toEqual(['2.3', '2.3']);
    expect(await chosen(open(options))).toBe('2.3');
    expect(requests).toEqual(['/2.3/a.xsd']);
  });

  it('fetches the official set for a message whose namespace is only nearly right', async () => {
    const right = 'http://datex2.eu/schema/3/situation';
    const written = 'https://datex2.eu/schema/3/Situation';
    await using host = await schemaHost({ '/3.7/a.xsd': xsd(right) });
    const library = open({ catalogue: [host.entry('3.7', 'http://datex2.eu/schema/3/')] });
    const answer = await library.find({ namespaces: [written], written: { version: '3', declared: [written] } });
    expect(answer).toMatchObject({ set: { name: '3.7' }, meantNamespaces: { [written]: right } });
  });

  it('keeps nothing of a file with the wrong checksum, and tries again only after a while', async () => {
    const { library, files, requests } = await officialHost();
    const genuine = files['/2.3/a.xsd'];
    files['/2.3/a.xsd'] += ' ';
    expect(await chosen(library)).toMatch(/2\.3 could not be downloaded.*checksum.*--schemas/);
    files['/2.3/a.xsd'] = genuine;
    expect(await chosen(library)).toMatch(/checksum/);
    expect([requests.length, await library.list()]).toEqual([1, []]);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 11 * 60_000);
    onTestFinished(() => clock.mockRestore());
    expect(await chosen(library)).toBe('2.3');
  });

  it('lets neither an older set nor one with definitions take over', async () => {
    const { library } = await officialHost();
    await library.download('fi-2.9');
    expect(await chosen(library, V2, '2.0')).toBe('2.0');
    expect(await chosen(library)).toBe('2.3');
  });

  it('replaces a damaged set', async () => {
    const { library, options } = await officialHost();
    await chosen(library);
    const folder = join(options.dataDir, 'schemas');
    writeFileSync(join(folder, readdirSync(folder)[0]), '{"name": "2.');
    expect(await chosen(open(options))).toBe('2.3');
  });

  it('fetches a named profile with its imports, but nothing from another server', async () => {
    await using other = await schemaHost({ '/far.xsd': PROFILE['common.xsd'] });
    await using host = await schemaHost({
      '/x/main.xsd': MAIN,
      '/x/common.xsd': PROFILE['common.xsd'],
      '/straying.xsd': xsd(LEVEL_C, { imports: { [`${other.url}/far.xsd`]: COMMON } }),
      '/page': '<html><body>Log in</body></html>',
    });
    const library = open();
    expect(await library.importAddress('es', `${host.url}/x/main.xsd`)).toMatchObject([{ name: 'es', files: 2 }]);
    await expect(library.importAddress('a', `${host.url}/straying.xsd`)).rejects.toThrow(/far\.xsd.*not among/);
    await expect(library.importAddress('a', `${host.url}/page`)).rejects.toThrow(/not an XML schema/);
    await expect(library.importAddress('a', `${host.url}/gone.xsd`)).rejects.toThrow(/answered 404/);
    await expect(library.importAddress('a', 'main.xsd')).rejects.toThrow(/not a web address/);
    expect(other.requests).toEqual([]);
  });

  it.skipIf(!hasCorpus)('has the checksums of the real files', () => {
    for (const { name, origin, checksums } of CATALOGUE) {
      const folder = corpus(origin === 'official' ? 'schemas' : 'profiles', name);
      const sum = (file) =>
        createHash('sha256')
          .update(readFileSync(join(folder, file)))
          .digest('hex');
      expect(Object.fromEntries(readdirSync(folder).map((file) => [file, sum(file)]))).toEqual(checksums);
    }
  });
});

describe('--schemas', () => {
  const versions = { 'old.xsd': xsd(V2, { version: '2.9' }), 'new.xsd': xsd(V2, { version: '2.10' }) };

  it('takes the highest version from a folder of sets, or the one that the supplier names', async () => {
    const library = open({ path: folderOf({ 'z/a.xsd': versions['old.xsd'], 'b/a.xsd': versions['new.xsd'] }) });
    expect([await chosen(library), await chosen(library, V2, 'z')]).toEqual(['b', 'z']);
  });

  it('tells apart two versions that lie side by side', async () => {
    expect(await chosen(open({ path: folderOf(versions) }))).toBe('new');
  });

  it('takes one XSD with the files it imports, and no others', async () => {
    const path = join(folderOf({ ...PROFILE, ...versions }), 'main.xsd');
    expect(Object.keys((await open({ path }).get('main')).files)).toEqual(['common.xsd', 'main.xsd']);
  });

  it('takes a set with a subfolder as one set', async () => {
    const main = xsd(LEVEL_C, { imports: { 'parts\\common.xsd': COMMON } });
    const path = folderOf({ 'es/main.xsd': main, 'es/parts/common.xsd': PROFILE['common.xsd'] });
    expect(await open({ path }).list()).toMatchObject([{ name: 'es', files: 2, problem: undefined }]);
  });

  it('loads nothing from outside the set', async () => {
    const main = xsd(LEVEL_C, { imports: { '../common.xsd': COMMON } });
    const folder = folderOf({ 'set/main.xsd': main, 'common.xsd': PROFILE['common.xsd'] });
    for (const path of [join(folder, 'set'), join(folder, 'set/main.xsd')]) {
      expect(await chosen(open({ path }), LEVEL_C)).toMatch(/imports "\.\.\/common\.xsd", which is not among/);
    }
  });

  it('downloads nothing, and passes over what was downloaded before', async () => {
    const { library, requests, options } = await officialHost();
    await library.download('2.0');
    expect(await chosen(open({ ...options, path: scratchFolder() }))).toMatch(/no schema for the namespace/);
    expect(requests).toEqual(['/2.0/a.xsd']);
  });

  it('refuses a path that does not exist, or that is no schema', async () => {
    expect(() => open({ path: join(scratchFolder(), 'nowhere') })).toThrow(/there is no file or folder .*nowhere/);
    await expect(chosen(open({ path: join(folderOf({ 'a.xml': '<a/>' }), 'a.xml') }))).rejects.toThrow(
      /not an XML schema/,
    );
  });

  it.each(['UTF-16', 'ISO-8859-2', 'UTF-8'])('reads an XSD in %s', async (encoding) => {
    const text = `<?xml version="1.0" encoding="${encoding}"?>\r\n${xsd(V2, { note: 'Łódź' })}`;
    const path = join(folderOf({ 'a.XSD': iconv.encode(text, encoding, { addBOM: true }) }), 'a.XSD');
    expect((await open({ path }).get('a')).files['a.XSD']).toContain('Łódź');
  });
});

describe('importing', () => {
  it('keeps a national profile for the suppliers tied to it, until the user says otherwise', async () => {
    const { library } = await officialHost();
    await library.importPath(join(folderOf({ 'national.xsd': xsd(V2, { version: '2.4' }) }), 'national.xsd'));
    expect([await chosen(library), await chosen(library, V2, 'national')]).toEqual(['2.3', 'national']);
    await library.setGeneral('national', true);
    expect(await chosen(library)).toBe('national');
  });

  it('points to an imported set where the official one is out of reach', async () => {
    const { library, files } = await officialHost();
    delete files['/2.3/a.xsd'];
    await library.importFiles('2.3', new Map([['a.xsd', Buffer.from(xsd(V2))]]));
    expect(await chosen(library)).toMatch(/set "2\.3 \(imported\)" fits/);
  });

  it('knows a copy of an official set, so a machine without a network can be supplied', async () => {
    const { library, files, requests } = await officialHost();
    await library.importFiles('from a stick', new Map([['b.xsd', Buffer.from(files['/2.3/a.xsd'])]]));
    expect([await chosen(library), requests]).toEqual(['2.3', []]);
  });

  it('uses the first profile with namespaces of its own at once, and lets no second one displace it', async () => {
    const library = open();
    const zip = zipOf(Object.entries(PROFILE).map(([path, text]) => ({ path, content: () => [Buffer.from(text)] })));
    await library.importPath(join(folderOf({ 'es.zip': await buffer(zip) }), 'es.zip'));
    await library.importFiles('pt', new Map([['a.xsd', Buffer.from(xsd(LEVEL_C, { version: '9' }))]]));
    expect(await chosen(library, LEVEL_C)).toBe('es');
  });

  it('names the file that an import lacks, and keeps nothing', async () => {
    const library = open();
    await expect(library.importFiles('es', new Map([['main.xsd', Buffer.from(MAIN)]]))).rejects.toThrow(/common\.xsd/);
    await expect(library.importPath(scratchFolder())).rejects.toThrow(/holds no XML schema/);
    expect(await library.list()).toEqual([]);
  });

  it('says so when a supplier is tied to a set that is gone, rather than use another', async () => {
    const { library } = await officialHost();
    await library.importFiles('national', new Map([['a.xsd', Buffer.from(xsd(V2))]]));
    await library.remove('national');
    expect(await chosen(library, V2, 'national')).toMatch(/tied to the schema "national", which the library lacks/);
  });

  it('finds a set that another process has imported', async () => {
    const dataDir = scratchFolder();
    const library = open({ dataDir });
    await chosen(library, LEVEL_C);
    await open({ dataDir }).importPath(join(folderOf(PROFILE), 'main.xsd'));
    expect(await chosen(library, LEVEL_C)).toBe('main');
  });
});
