import { hash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { Archive } from '../../../electron/storage/archive/archive.ts';
import { runCli } from '../../support/cli.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testServices } from '../../support/workspace.ts';

const noise = (seed, bytes) => hash('shake256', seed, { outputLength: bytes / 2 });
/** Too large to stand in its receipt, and with a finding, so that a report wants an excerpt of it. */
const bodyOf = (id, bytes) =>
  publication([situation(id, record(`${id}1`, { version: '', comment: noise(id, bytes) }))], {
    method: 'singleElementUpdate',
  });

async function withLoss(harm, { bytes = 8000, saveTo } = {}) {
  const services = await testServices({ schemas: OWN_SCHEMA });
  const supplier = await services.suppliers.save({ name: 'S', source: { kind: 'file' }, saveTo });
  const deliver = (body) =>
    services.ingest.deliver(supplier, [Buffer.from(body)], { channel: 'file', source: 'a.xml' });
  const bodies = [...'ABC'].map((id) => bodyOf(id, bytes));
  const messages = await Array.fromAsync(bodies, deliver);
  const [firstFile, file] = messages.map(({ sha256 }) => join(services.dataDir, 'archive/bodies', `${sha256}.zst`));
  harm(file, firstFile);
  const request = (path, json) =>
    services.app.request(
      `/api/${path}`,
      json && { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(json) },
    );
  return { services, request, deliver, ids: messages.map(({ id }) => id), kept: [bodies[0], bodies[2]] };
}

async function unzipped(bytes) {
  const files = await readZip(Buffer.from(bytes), () => true);
  return Object.fromEntries([...files].map(([path, content]) => [path, Buffer.from(content).toString()]));
}
const download = async (response) => unzipped(await (await response).arrayBuffer());
const filesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
const xmlOf = (files) => Object.keys(files).flatMap((path) => (path.endsWith('.xml') ? files[path] : []));

const HARMS = [
  ['missing', (file) => rmSync(file), 8000, /missing/],
  ['cut short', (file) => truncateSync(file, 1000), 8000, /damaged|other content/],
  ['large and cut short', (file) => truncateSync(file, 1000), 100_000, /damaged/],
  ['damaged', (file) => writeFileSync(file, readFileSync(file).fill(7, 900, 999)), 8000, /damaged/],
  ["another message's", (file, other) => copyFileSync(other, file), 8000, /other content/],
];

describe.each(HARMS)('with one archived body %s', (_, harm, bytes, reason) => {
  it('every export and report holds the rest and names the loss', async () => {
    const { request, ids, kept } = await withLoss(harm, { bytes });
    const lost = [{ id: ids[1], reason: expect.stringMatching(reason) }];
    const path = scratchFolder();
    expect(await (await request('exports/saved', { path })).json()).toMatchObject({ files: 2, lost });
    for (const files of [filesIn(path), await download(request('exports'))]) {
      expect(xmlOf(files)).toEqual(kept);
      expect(JSON.parse(files['manifest.json'])).toMatchObject({ messages: [{ id: ids[0] }, { id: ids[2] }], lost });
    }

    const ofRecords = await download(request('records/export', { format: 'xml', filter: { status: [] } }));
    expect(xmlOf(ofRecords)).toEqual([expect.stringMatching(/^<situation id="B"[^>]* xmlns=".+" xmlns:xsi=/), ...kept]);
    expect(ofRecords['LOST.txt']).toContain(ids[1].split('-')[1]);

    const evidence = await download(request('reports?format=evidence'));
    expect(xmlOf(evidence)).toEqual(kept);
    expect(evidence['LOST.txt']).toContain('messages/2_a.xml');
    expect(JSON.parse(evidence['report.json']).messages[1].lost).toMatch(reason);
    expect((await (await request('reports?format=html')).text()).match(/XML lost/g)).toHaveLength(1);
  });
});

it.each(HARMS.slice(0, 4))('says why a message whose body is %s cannot be shown', async (_, harm, bytes) => {
  const { services, request, ids } = await withLoss(harm, { bytes });
  const [before, id] = ids;
  const { verdict } = services.store.messages.get(id);
  for (const response of [
    await request(`exports/${id}`),
    await request(`messages/${id}/pages/0`),
    await request(`messages/${id}/matches?text=a`),
    await request(`messages/${id}/comparison?before=${before}`),
    await request('messages/validation', { ids: [id] }),
  ]) {
    expect([response.status, (await response.json()).error]).toEqual([410, expect.stringContaining(`${id} is lost`)]);
  }
  expect(await (await request('messages/validation', {})).json()).toEqual({ validated: 2, lost: 1 });
  expect(services.store.messages.get(id).verdict).toBe(verdict);
});

it.each(['folder', 'all.zip'])('the command exports the rest to %s, names the loss and exits 1', async (name) => {
  const { services, ids, kept } = await withLoss((file) => rmSync(file));
  const out = join(scratchFolder(), name);
  const { status, stdout, stderr } = await runCli(['export', '--out', out, '--data', services.dataDir]);
  expect([status, stdout]).toEqual([1, `2 messages written to ${out}\n`]);
  expect(stderr).toContain(`${ids[1]}_S.xml: Its file is missing from the archive.`);
  expect(xmlOf(name === 'folder' ? filesIn(out) : await unzipped(readFileSync(out)))).toEqual(kept);
});

it("saves the later messages to a supplier's folder though an earlier one is lost", async () => {
  const saveTo = join(scratchFolder(), 'saved');
  writeFileSync(saveTo, 'in the way');
  const { deliver, kept } = await withLoss((file) => rmSync(file), { saveTo });
  rmSync(saveTo);
  await deliver(bodyOf('D', 10));
  await vi.waitFor(() => expect(xmlOf(filesIn(saveTo))).toEqual([...kept, bodyOf('D', 10)]), 10_000);
});

it.each(HARMS.slice(0, 4))('a rebuild that meets a body that is %s says so everywhere', async (_, harm, bytes) => {
  const { services, ids } = await withLoss(harm, { bytes });
  const { dataDir } = services;
  await services.close();
  // The command line leaves a receipt alone while the process that wrote it runs.
  for (const id of ids) await new Archive(join(dataDir, 'archive')).amend(id, { pid: 2 ** 31 - 1 });
  const loss = new RegExp(`1 archived message could not be read back.*${ids[1]}`);
  rmSync(join(dataDir, 'store.db'));
  expect((await runCli(['list', '--data', dataDir, '--schemas', OWN_SCHEMA])).stderr).toMatch(loss);
  expect(readFileSync(services.log.path, 'utf8')).toMatch(loss);
  rmSync(join(dataDir, 'store.db'));
  const { app } = await testServices({ dataDir, schemas: OWN_SCHEMA });
  expect((await (await app.request('/api/storage/notice')).json()).notice).toMatch(loss);
});
