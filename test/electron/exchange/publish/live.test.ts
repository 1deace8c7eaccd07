import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { liveSource } from '../../../../electron/exchange/publish/sources/live.ts';
import { storedDoubts } from '../../../../electron/exchange/publish/sources/stored-doubts.ts';
import { filterSchema } from '../../../../shared/publications/situations/filter/filter.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { inEnvelope, publication, record, situation, V2 } from '../../../support/feeds.ts';
import { containerJson, pretty, situationJson } from '../../../support/feeds-json.ts';
import { canValidate, VALID, xmllint } from '../../../support/publishing.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { feed } from '../../../support/viewer.ts';
import { testWorkspace } from '../../../support/workspace.ts';

async function supplierIn(workspace, source = { kind: 'file' }) {
  const supplier = await workspace.suppliers.save({ name: `Own ${workspace.suppliers.list().length}`, source });
  async function open(choice) {
    const live = await liveSource(workspace, {
      supplierId: supplier.id,
      doubts: storedDoubts(workspace, supplier.id),
      ...choice,
    });
    onTestFinished(live.close);
    const text = () => String(live.current().edition?.body);
    return {
      ...live,
      text,
      ids: () => [...text().matchAll(/situationRecord [^>]*id="(.*?)"/g)].map(([, id]) => id).join(' '),
    };
  }
  const deliver = (body) =>
    workspace.ingest.deliver(supplier, [Buffer.from(body)], { channel: 'pull', source: 'test' });
  return { id: supplier.id, open, deliver, workspace };
}

const newSupplier = async (source) => supplierIn(await testWorkspace({ schemas: scratchFolder() }), source);
const comment = (name, text, type = '') =>
  `<${name}><comment><values><value>${text}</value></values></comment>${type}</${name}>`;
const restricted = (xml) => xml.replace('noRestriction', 'restrictedToAuthorities');
const withPrefix = (xml) =>
  xml
    .replace(/<(\/?)(?=\w)/g, '<$1x:')
    .replace('xmlns=', 'xmlns:x=')
    .replaceAll('xsi:type="', 'i:type="x:')
    .replace('xmlns:xsi', 'xmlns:i');

it('leaves out what has ended, is restricted or is an internal comment', async () => {
  const { deliver, open } = await newSupplier();
  const notes =
    comment('generalPublicComment', 'SECRET', '<commentType>internalNote</commentType>') +
    comment('nonGeneralPublicComment', 'SECRET');
  const open1 = record('A1', { comment: 'For all' }).replace('<groupOfLocations', `${notes}$&`);
  const internal = record('A2').replace(
    '<probability',
    '<confidentialityOverride>internalUse</confidentialityOverride>$&',
  );
  await deliver(
    publication([situation('A', open1, internal, record('A3', { lifecycle: 'cancel' })), restricted(situation('B'))]),
  );
  const { ids, text } = await open();
  expect([ids(), text().includes('SECRET'), text().includes('For all')]).toEqual(['A1', false, true]);
});

it.each(['snapshot', 'singleElementUpdate'])('withdraws a situation that a %s makes confidential', async (method) => {
  const { deliver, open } = await newSupplier();
  await deliver(publication([situation('A', record('A1'), record('A2')), situation('B')]));
  const live = await open();
  const again = restricted(situation('A', record('A1'), method === 'snapshot' ? record('A2') : ''));
  await deliver(publication([again, situation('B')], { method, time: '2026-01-05T09:01:00Z' }));
  await expect.poll(live.ids, { timeout: 20_000 }).toBe('B-1');
  expect((await live.current().edition.state()).departureOf('A', 'A1')).toBe('filter');
});

it("follows a view as it changes, and bears the supplier's own publication time", async () => {
  const { deliver, open } = await newSupplier();
  await deliver(publication([situation('A', record('A1', { severity: 'high' }), record('A2'))]));
  let filter = filterSchema.parse({ severity: ['high'] });
  const live = await open({ filter: () => filter });
  expect([live.ids(), live.text()]).toEqual(['A1', expect.stringContaining('2026-01-05T09:00:00.000Z')]);
  filter = filterSchema.parse({ severity: ['low'] });
  await expect.poll(live.ids, { timeout: 20_000 }).toBe('');
  expect(live.current().edition.number).toBe(2);
});

it('passes nothing on before the first message, or while polls are overdue', async () => {
  const { id, deliver, open, workspace } = await newSupplier({
    kind: 'http',
    url: 'http://127.0.0.1:1/',
    intervalSeconds: 10,
  });
  const live = await open();
  expect(live.current().problem.message).toContain('no situations yet');
  await workspace.store.notes.set(id, 'lastSuccess', Date.now() - 3600_000);
  await deliver(feed('A', { time: new Date().toISOString() }));
  await expect.poll(() => live.current().problem?.message, { timeout: 20_000 }).toContain('No poll has worked');
  await workspace.store.notes.set(id, 'lastSuccess', Date.now());
  await expect.poll(live.ids, { timeout: 20_000 }).toBe('A-1');
});

it('passes JSON on in its own dialect, without what is internal', async () => {
  const { deliver, open } = await newSupplier();
  const [a, b] = [situationJson('A'), situationJson('B')];
  const noted = structuredClone(a);
  Object.values(noted.situationRecord[0])[0].nonGeneralPublicComment = [{ comment: { values: [{ value: 'SECRET' }] } }];
  b.headerInformation.confidentiality = { value: 'internalUse' };
  await deliver(pretty(containerJson([noted, b], 'deltaPull')));
  expect(JSON.parse((await open()).text())).toEqual(
    JSON.parse(JSON.stringify(containerJson([a])).replace('T09:00:00Z', 'T09:00:00.000Z')),
  );
});

it.skipIf(!hasCorpus)('passes on every record of each real JSON feed, with the same verdict', async () => {
  const workspace = await testWorkspace();
  for (const name of [
    'gb-nationalhighways-closures',
    'eu-datex-snapshotpull',
    'eu-datex-accident',
    'co-sinitt-situations-v31',
    'co-sinitt-roadworks-v35',
  ]) {
    const { deliver, open } = await supplierIn(workspace);
    const { verdict, records, placed } = await deliver(readFileSync(corpus(`feeds/publications/json/${name}.json`)));
    const again = await workspace.ingest.inspect([Buffer.from((await open()).text())], { updates: 'auto' });
    expect({ name, ...again }).toMatchObject({ name, verdict, records, placed });
  }
});

describe.skipIf(!canValidate)('what is composed', () => {
  it.each([true, false])('from records with mixed prefixes is valid (namespaces stored: %s)', async (isStored) => {
    const { deliver, open, workspace } = await newSupplier();
    const namespaceOutside = inEnvelope(feed('AB').replace(` xmlns="${V2}"`, '')).replace(
      '<s:Body',
      `$& xmlns="${V2}"`,
    );
    await deliver(namespaceOutside);
    await deliver(
      withPrefix(publication([situation('A', record('A2')), situation('C')], { method: 'singleElementUpdate' })),
    );
    if (!isStored) {
      using database = new DatabaseSync(join(workspace.dataDir, 'store.db'), { timeout: 10_000 });
      database.exec("UPDATE blocks SET context = json_remove(context, '$.scope')");
    }
    const { ids, text } = await open();
    expect([ids(), xmllint(text(), '2')]).toEqual(['A-1 A2 B-1 C-1', VALID]);
  });

  it('from each real feed has its records, and is valid where the feed is', async () => {
    const workspace = await testWorkspace();
    const versions = new Set();
    for (const name of readdirSync(corpus('feeds/situations'))) {
      const { id, deliver, open } = await supplierIn(workspace);
      const { verdict, version } = await deliver(readFileSync(corpus('feeds/situations', name)));
      const live = await open();
      await live.close();
      const { situations } = await live.current().edition.state();
      const again = await workspace.ingest.inspect([live.current().edition.body], { updates: 'auto' });
      expect([name, again.version, again.situations]).toEqual([name, version, situations.size]);
      if (!/>(internalUse|restrictedTo\w+)</.test(readFileSync(corpus('feeds/situations', name), 'utf8')))
        expect([name, again.records]).toEqual([name, workspace.store.records.liveCounts()[id] ?? 0]);
      if (verdict !== 'valid') continue;
      expect([name, xmllint(live.text(), version)]).toEqual([name, VALID]);
      versions.add(version);
    }
    expect([...versions].sort()).toEqual(['1', '2', '3']);
  });
});
