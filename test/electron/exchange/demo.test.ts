import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startDemo } from '../../../electron/exchange/demo/demo.ts';
import { KINDS } from '../../../shared/model/record.ts';
import { LAYERS } from '../../../shared/publications/registry.ts';
import { hasCorpus } from '../../support/corpus.ts';
import { publication, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testServices, testWorkspace } from '../../support/workspace.ts';

const MONDAY = Date.parse('2026-03-02T09:00:00Z');
const ARRIVAL = { channel: 'pull', source: 'test' };

async function running(workspace, when) {
  let clock = workspace.now;
  const demo = await startDemo({ ...workspace, now: () => clock() }, when);
  onTestFinished(() => demo.close());
  async function fetchAt(time, url) {
    clock = () => time;
    return [await (await fetch(url)).bytes()];
  }
  return { ...demo, fetchAt, supplier: workspace.suppliers.list().find((supplier) => supplier.demo) };
}

describe('the demo', () => {
  it('tells a story in which records appear, change, end and are cancelled, with only its deliberate faults', async () => {
    const workspace = await testWorkspace({ schemas: scratchFolder(), at: MONDAY + 30 * 60_000 });
    const { supplier, fetchAt } = await running(workspace, 'always');
    const messages = [];
    for (let minute = 0; minute <= 25; minute++) {
      messages.push(
        await workspace.ingest.deliver(supplier, await fetchAt(MONDAY + minute * 60_000, supplier.source.url), ARRIVAL),
      );
    }
    const rows = (await Array.fromAsync(workspace.store.records.rows())).flat();

    expect(Math.min(...messages.map(({ situations }) => situations))).toBeGreaterThanOrEqual(24);
    expect(new Set(messages.map(({ verdict }) => verdict))).toEqual(new Set(['valid', 'invalid']));
    expect(new Set(messages.map(({ records, placed }) => records - placed))).toEqual(new Set([1]));
    expect(new Set(rows.map(({ state }) => state))).toEqual(new Set(['live', 'ended', 'cancelled']));
    expect(new Set(rows.map(({ endReason }) => endReason))).toEqual(new Set([null, 'stated', 'absent']));
    expect(rows.map(({ summary }) => summary.kind)).toEqual(
      expect.arrayContaining(KINDS.filter((kind) => kind !== 'other')),
    );
    expect([...new Set(messages.flatMap(({ ruleCounts }) => ruleCounts.map(({ rule }) => rule)))].sort()).toEqual([
      'changed-without-version',
      'expired-still-published',
      'link-local',
      'location-unresolved',
      'not-real',
      'schema',
      'text-garbled',
      'validity-end-before-start',
    ]);
  });

  it.skipIf(!hasCorpus)('gets the same verdicts from the official schema as from its own', async () => {
    const workspace = await testWorkspace();
    const { supplier, fetchAt } = await running(workspace, 'always');
    for (let minute = 0; minute < 24; minute += 4) {
      const feed = await fetchAt(MONDAY + minute * 60_000, supplier.source.url);
      const [own, official] = [
        await workspace.ingest.inspect(feed, supplier),
        await workspace.ingest.inspect(feed, { updates: 'auto' }),
      ];
      expect(official.schema).not.toBe(own.schema);
      expect(official.verdict).toBe(own.verdict);
    }
  });

  it('fills every layer with placed items that change, valid and with no finding but the cameras’ local links', async () => {
    const workspace = await testWorkspace({ at: MONDAY + 30 * 60_000 });
    const { ingest, store } = workspace;
    const { supplier, fetchAt } = await running(workspace, 'always');
    const messages = [];
    for (let minute = 0; minute <= 24; minute += 3) {
      for (const { name: address, url } of supplier.addresses) {
        const body = await fetchAt(MONDAY + minute * 60_000, url);
        messages.push(await ingest.deliver(supplier, body, { ...ARRIVAL, address }));
      }
    }
    const findings = messages.flatMap(({ id, arrival }) =>
      store.messages.findings(id).map(({ rule }) => `${arrival.address} ${rule}`),
    );
    expect([...new Set(findings)]).toEqual(['cameras link-local']);
    expect([...new Set(messages.map(({ verdict }) => verdict))]).toEqual([hasCorpus ? 'valid' : 'unchecked']);
    for (const { name: layer } of LAYERS) {
      const rows = (await Array.fromAsync(store.items.rows({ layer }))).flat();
      expect(rows.length).toBeGreaterThan(3);
      expect(rows.filter(({ anchor, name, summary }) => !anchor || !name || !Object.keys(summary).length)).toEqual([]);
    }
    const later = messages.slice(supplier.addresses.length).flatMap(({ layers }) => layers);
    const changed = later.filter(({ changes }) => !changes || changes.updated + changes.ended > 0);
    expect([...new Set(changed.map(({ layer }) => layer))].sort()).toEqual([
      'charging',
      'measurements',
      'parking',
      'regulations',
      'signs',
    ]);
  });

  it('judges no other supplier with its profile', async () => {
    const workspace = await testWorkspace({ schemas: scratchFolder() });
    await running(workspace, 'always');
    const { verdict } = await workspace.ingest.inspect([Buffer.from(publication([situation('S1')]))], {
      updates: 'auto',
    });
    expect(verdict).toBe('unchecked');
    expect(await workspace.schemas.list()).toMatchObject([{ name: 'demo-profile', general: false }]);
  });

  it('answers a conditional GET and both versions of SOAP', async () => {
    const { exchange, suppliers, store } = await testServices({ demo: 'always', schemas: scratchFolder(), at: MONDAY });
    const [demo] = suppliers.list();
    await exchange.pollNow(demo.id);
    await exchange.pollNow(demo.id);
    expect(store.messages.list({ supplierId: demo.id })).toHaveLength(1 + demo.addresses.length);
    for (const soapVersion of ['1.1', '1.2']) {
      const { id } = await exchange.save({
        name: soapVersion,
        source: { kind: 'soap', url: demo.source.url, soapVersion },
      });
      await exchange.pollNow(id);
      expect(store.messages.list({ supplierId: id })[0].envelope).toBe(`SOAP ${soapVersion}`);
      expect(store.records.liveCounts()[id]).toBe(store.records.liveCounts()[demo.id]);
    }
  });

  it('comes at the first start, and moves to a new port where its old one is taken', async () => {
    const workspace = await testWorkspace();
    expect((await running(workspace, undefined)).supplier).toBeUndefined();
    const first = await running(workspace, 'first-start');
    await first.close();
    const squatter = createServer().listen(Number(new URL(first.supplier.source.url).port), '127.0.0.1');
    await once(squatter, 'listening');
    onTestFinished(() => void squatter.close());

    const { supplier } = await running(workspace, undefined);
    expect(supplier.id).toBe(first.supplier.id);
    expect(supplier.source.url).not.toBe(first.supplier.source.url);
    for (const { url } of [supplier.source, supplier.addresses[0]]) expect((await fetch(url)).status).toBe(200);
  });

  it('stays removed, with its profile, until it is asked for', async () => {
    const workspace = await testWorkspace({ schemas: scratchFolder() });
    const first = await running(workspace, 'first-start');
    await workspace.suppliers.remove(first.supplier.id);
    await first.close();
    expect(await workspace.schemas.list()).toEqual([]);
    expect((await running(workspace, 'first-start')).supplier).toBeUndefined();
    expect((await running(workspace, 'always')).supplier.name).toContain('Demo');
  });
});
