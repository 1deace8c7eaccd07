import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { measuredSpeeds, siteTable } from '../../e2e/support/layer-feeds.ts';
import { publication, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const snapshotBy = (creator, id) => publication([situation(id)], { method: 'snapshot' }).replaceAll('TEST', creator);
const overviewOf = ({ supplierId }) => viewer.call('GET', `/suppliers/${supplierId}`);

it("keeps one publisher's snapshot in a folder from ending another's records", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, '1.xml'), snapshotBy('NORTH', 'A'));
  writeFileSync(join(folder, '2.xml.gz'), gzipSync(snapshotBy('SOUTH', 'B')));
  writeFileSync(join(folder, '3.xml'), snapshotBy('NORTH', 'C'));
  const opened = await viewer.call('POST', '/files/paths', { paths: [folder] });
  expect(await Promise.all(opened.map(overviewOf))).toMatchObject([
    { supplier: { name: `${basename(folder)} · NORTH` }, liveRecords: 1 },
    { supplier: { name: `${basename(folder)} · SOUTH` }, liveRecords: 1 },
  ]);
  expect(opened[0].messages[1].changes).toEqual({ added: 1, updated: 0, ended: 1 });
});

it('shows an uploaded file as of its publication, apart from a polled supplier of the same name', async () => {
  await viewer.add({ url: 'http://127.0.0.1:1/' }, { name: 'old.xml' });
  const upload = { method: 'POST', body: snapshotBy('NORTH', 'A') };
  const [opened] = await (await viewer.services.app.request('/api/files/upload?name=old.xml', upload)).json();
  expect(await overviewOf(opened)).toMatchObject({
    supplier: { name: 'old.xml (file)' },
    frozenAt: Date.parse('2026-01-05T09:00:00Z'),
  });
});

it('tells two publishers apart whose files have the same name', async () => {
  const names = [];
  for (const creator of ['NORTH', 'SOUTH', 'NORTH']) {
    const path = join(scratchFolder(), 'content.xml');
    writeFileSync(path, snapshotBy(creator, 'A'));
    const [opened] = await viewer.call('POST', '/files/paths', { paths: [path] });
    names.push((await overviewOf(opened)).supplier.name);
  }
  expect(names).toEqual(['content.xml', 'content.xml · SOUTH', 'content.xml']);
});

it("joins values to another creator's table, though their first sites are newer than it", async () => {
  const time = '2026-01-05T09:00:00Z';
  const sites = Array.from({ length: 60 }, (_, number) => ({
    id: `SITE-${number}`,
    name: 'Loop',
    at: [52, 5],
    speeds: [80],
  }));
  const folder = scratchFolder();
  const values = measuredSpeeds(sites, time).replace(/(?<=<nationalIdentifier>)[^<]+/, 'OTHER');
  expect(values).toContain('OTHER');
  writeFileSync(join(folder, 'table.xml'), siteTable(sites.slice(40), time));
  writeFileSync(join(folder, 'values.xml'), values);
  const opened = await viewer.call('POST', '/files/paths', { paths: [folder] });
  expect(opened.map(({ messages }) => messages.length)).toEqual([2]);
});

it('names a path that does not exist', async () => {
  const paths = [join(scratchFolder(), 'gone.xml')];
  await expect(viewer.call('POST', '/files/paths', { paths })).rejects.toThrow(/gone\.xml cannot be read/);
});
