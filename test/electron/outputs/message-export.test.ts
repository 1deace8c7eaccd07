import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { exportMessages } from '../../../electron/outputs/exports/messages.ts';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { publication, record, situation, V2 } from '../../support/feeds.ts';
import { schemaHost } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testServices } from '../../support/workspace.ts';

const NAME = '../CON: Wëg*?';
const BODIES = [
  Buffer.from(`\ufeff${publication([situation('A', record('A1', { comment: 'Köln' }))])}\r\n`, 'utf16le'),
  Buffer.from(publication([situation('B', record('B1', { version: '' }))])),
  Buffer.from('<html><script>alert(1)</script></html>'),
];

async function received(bodies = BODIES, settings = {}) {
  const services = await testServices({ schemas: OWN_SCHEMA });
  const supplier = await services.suppliers.save({ name: NAME, source: { kind: 'file' }, ...settings });
  const messages = [];
  for (const body of bodies) {
    messages.push(
      await services.ingest.deliver(supplier, [gzipSync(body)], { channel: 'file', source: '/home/me/feed.xml' }),
    );
  }
  const get = (path) => services.app.request(`/api/${path}`);
  const post = (path, json) =>
    services.app.request(`/api/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(json),
    });
  return { services, supplier, messages, get, post };
}

const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const zipped = async (response) => [
  ...(await readZip(await bytesOf(response), (path) => path.endsWith('.xml'))).values(),
];
const xmlFilesIn = (folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.xml'))
    .sort();

it('writes messages to a folder byte for byte, under safe names in order of receipt, and overwrites nothing', async () => {
  const { services, messages } = await received();
  const out = join(scratchFolder(), 'new');
  expect(await exportMessages(services, messages.toReversed(), out)).toEqual({ files: 3 });
  const files = xmlFilesIn(out);
  expect(files.map((file) => readFileSync(join(out, file)))).toEqual(BODIES);
  expect(files[0]).toMatch(/^\d{8}T\d{9}Z-\w+_CON-Wëg\.xml$/);
  expect(JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8')).messages).toMatchObject(
    messages.map(({ sha256, verdict }, index) => ({ file: files[index], supplier: NAME, sha256, verdict })),
  );

  await exportMessages(services, messages, out);
  await exportMessages(services, messages.slice(1), out);
  expect(readdirSync(out).sort()).toEqual([...files, 'manifest-2.json', 'manifest.json']);

  writeFileSync(join(out, files[0]), 'edited');
  await expect(exportMessages(services, messages, out)).rejects.toThrow(/exists with other content/);
  await expect(exportMessages(services, messages, join(out, files[0], 'below'))).rejects.toThrow(/a file stands where/);
  expect(readFileSync(join(out, files[0]), 'utf8')).toBe('edited');
});

it('leaves no half zip when a message cannot be read', async () => {
  const { services, messages } = await received(BODIES.slice(0, 1));
  const folder = scratchFolder();
  await expect(
    exportMessages(services, [...messages, { ...messages[0], id: 'gone' }], join(folder, 'a.zip')),
  ).rejects.toThrow();
  expect(readdirSync(folder)).toEqual([]);
});

it('answers with one message, a selection, or a report on it', async () => {
  const { supplier, messages, get, post } = await received();
  const [first, second, page] = messages.map(({ id }) => id);
  const single = await get(`exports/${page}`);
  expect([single.headers.get('content-type'), await bytesOf(single)]).toEqual(['application/octet-stream', BODIES[2]]);
  expect(await zipped(get(`exports?supplierId=${supplier.id}&from=2020-01-01T00:00:00Z`))).toEqual(BODIES);
  expect(await zipped(get('exports?verdict=unreadable'))).toEqual([BODIES[2]]);
  expect(await zipped(post('exports', { ids: [second, first, second] }))).toEqual(BODIES.slice(0, 2));
  expect([(await get('exports?to=5')).status, (await get('exports?ids=x')).status]).toEqual([404, 404]);

  const path = join(scratchFolder(), 'saved.zip');
  expect(await (await post('exports/saved', { path, ids: [first] })).json()).toEqual({ files: 1 });
  expect([
    (await post('exports/saved', { path })).status,
    (await post('exports/saved', { path: 'here' })).status,
  ]).toEqual([409, 400]);

  const html = await (await get(`reports?ids=${second}`)).text();
  expect(html).toContain('<mark>&lt;situationRecord xsi:type=&quot;Accident&quot; id=&quot;B1&quot;');
  expect(html).not.toContain('/home/me');
  expect(await zipped(post('reports', { format: 'evidence', supplierId: supplier.id }))).toEqual(BODIES);
});

it('adds the delivery before to the evidence of a fault between deliveries', async () => {
  const bodies = [1, 2, 1].map((version) => Buffer.from(publication([situation('A', record('A1', { version }))])));
  const { messages, get } = await received(bodies);
  expect(await zipped(get(`reports?format=evidence&ids=${messages[2].id}`))).toEqual(bodies.slice(1));
});

it("saves each message to the supplier's folder as it arrives", async () => {
  const saveTo = scratchFolder();
  const { services } = await received(BODIES, { saveTo });
  await services.close();
  expect(xmlFilesIn(saveTo).map((file) => readFileSync(join(saveTo, file)))).toEqual(BODIES);
});

it('goes on receiving when that folder cannot be written, says so, and makes up for it after a restart', async () => {
  const saveTo = join(scratchFolder(), 'file');
  writeFileSync(saveTo, '');
  const { services, messages } = await received(BODIES.slice(0, 2), { saveTo });
  const problemIn = ({ exchange }) => exchange.overviews()[0].savingProblem?.remedy;
  expect(messages.map(({ outcome }) => outcome)).toEqual(['applied', 'applied']);
  await services.close();

  const restarted = await testServices({ schemas: OWN_SCHEMA, dataDir: services.dataDir });
  expect(problemIn(restarted)).toMatch(/a file stands where its folder should be/);
  rmSync(saveTo);
  await restarted.ingest.deliver(restarted.suppliers.list()[0], [BODIES[2]], { channel: 'file', source: 'next.xml' });
  await expect.poll(() => problemIn(restarted), { timeout: 20_000 }).toBeUndefined();
  expect(xmlFilesIn(saveTo).map((file) => readFileSync(join(saveTo, file)))).toEqual(BODIES);
});

it('fetches the profile that a feed names only when asked, ties its supplier, and validates again', async () => {
  const own = 'http://levelC/schema/2/2_0';
  await using host = await schemaHost({ '/p.xsd': readFileSync(OWN_SCHEMA, 'utf8').replaceAll(V2, own) });
  const feed = publication([situation('A')]).replace(
    `"${V2}"`,
    `"${own}" xsi:schemaLocation="${own} ${host.url}/p.xsd"`,
  );
  const { services, messages, post } = await received([Buffer.from(feed)]);
  expect([messages[0], host.requests]).toMatchObject([{ verdict: 'unchecked', needsProfile: true }, []]);

  const messageId = messages[0].id;
  const [{ name }] = await (await post('schemas/imports/named', { messageId })).json();
  expect(await (await post('schemas/ties', { messageId, name })).json()).toMatchObject({
    verdict: 'valid',
    schema: name,
  });
  const removal = await services.app.request(`/api/schemas?${new URLSearchParams({ name })}`, { method: 'DELETE' });
  expect([removal.status, (await removal.json()).error]).toEqual([
    409,
    expect.stringContaining('another schema first'),
  ]);
});
