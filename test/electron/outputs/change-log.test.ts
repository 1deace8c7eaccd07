import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf, feed, sharedViewer } from '../../support/viewer.ts';
import { testServices } from '../../support/workspace.ts';

const viewer = sharedViewer();
const accident = (id, options) => situation(id, record(`${id}-1`, options));

async function watched(first, driver = viewer) {
  const peer = await startPeer(() => first);
  const { id } = await driver.add({ url: peer.url }, { paused: false });
  await driver.call('POST', `/suppliers/${id}/poll`);
  const filter = { supplier: [id] };
  async function log(request = {}, { call } = driver) {
    const { changes } = await call('POST', '/changes', { ...request, filter: { ...filter, ...request.filter } });
    return changes.map(({ change, record }) => `${change} ${record?.id ?? ''}`.trim()).reverse();
  }
  async function serve(...answers) {
    for (const answer of answers) {
      peer.answer = () => answer;
      await driver.call('POST', `/suppliers/${id}/poll`);
      await driver.services.alerts.settle();
    }
  }
  return { id, filter, log, serve };
}

describe('the log of changes', () => {
  it('tells a first snapshot in one line, then each change and each outage, also after a restart', async () => {
    const setup = { dataDir: scratchFolder(), schemas: scratchFolder() };
    const first = await testServices(setup);
    const { log, serve } = await watched(feed('A'), driverOf(first));
    const version = (version, severity) => publication([situation('A'), accident('B', { version, severity })]);
    await serve(version(1, 'low'), version(2, 'high'), version(3, 'high'), version(4, 'medium'));
    await serve({ status: 500 }, { status: 503 }, version(4, 'medium'), feed('A'));
    const told = ['connected', 'new B-1', 'worsened B-1', 'eased B-1', 'failed', 'recovered', 'cleared B-1'];
    expect(await log()).toEqual(told);
    await first.close();
    expect(await log({}, driverOf(await testServices(setup)))).toEqual(told);
  });

  it('tells of a record that the clock ended, with no delivery', async () => {
    const end = new Date(Date.now() + 2500).toISOString();
    const { log } = await watched(publication([accident('A', { end })]));
    await expect.poll(() => log(), { timeout: 10_000 }).toEqual(['connected', 'cleared A-1']);
  });

  it('remembers the last look for each view', async () => {
    const { filter, log, serve } = await watched(feed('A'));
    await serve(feed('AB'));
    const { look } = await viewer.call('POST', '/changes', { filter });
    await viewer.call('PUT', '/changes/look', { filter, look });
    await serve(feed('B'));
    expect(await log()).toEqual(['cleared A-1']);
    expect(await log({ hours: 1 })).toEqual(['connected', 'new B-1', 'cleared A-1']);
    expect(await log({ filter: { kind: ['accident'] } })).toHaveLength(3);
    expect(await log({ filter: { kind: ['weather'] } })).toEqual([]);
  });

  it('exports a handover in which a supplier’s text is no formula', async () => {
    const { filter, serve } = await watched(feed('A'));
    await serve(publication([situation('A'), accident('=1+1')]), feed('A'));
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ filter }) };
    const text = await (await viewer.services.app.request('/api/changes/export', init)).text();
    expect(parse(text, { bom: true, columns: true }).slice(1)).toMatchObject([
      { change: 'new', id: "'=1+1-1", place: 'Near Utrecht', statusNow: 'ended' },
      { change: 'cleared', note: 'No longer in the feed' },
    ]);
  });
});

it('clears a supplier’s alert when it recovers, and not before', async () => {
  const { id, serve } = await watched(feed('A'));
  const alerts = async () => (await viewer.call('GET', '/alerts')).alerts.filter(({ hash }) => hash.includes(id));
  await serve({ status: 500 }, { status: 500 });
  expect(await alerts()).toMatchObject([{ cause: 'supplier-failing', acknowledged: false }]);
  await serve(feed('A'));
  expect(await alerts()).toMatchObject([
    { cause: 'supplier-recovered', acknowledged: true },
    { cause: 'supplier-failing', acknowledged: true, clearedAt: expect.any(Number) },
  ]);
});
