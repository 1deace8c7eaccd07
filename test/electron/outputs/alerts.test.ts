import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf, feed, sharedViewer } from '../../support/viewer.ts';
import { testServices } from '../../support/workspace.ts';

const viewer = sharedViewer();
const ACCIDENTS = { name: 'Accidents', filter: { kind: ['accident'] }, alert: true };

async function saveView(settings) {
  const view = await viewer.call('POST', '/views', settings);
  onTestFinished(() => viewer.call('DELETE', `/views/${view.id}`).catch(() => {}));
  return view;
}

/** Gives a function that has a new supplier serve an answer, and tells the alerts that this raised. */
async function supplierOf(driver, settings) {
  const peer = await startPeer(() => ({ status: 304 }));
  const supplier = await driver.add({ url: peer.url }, settings);
  return Object.assign(
    async (answer, { services, call } = driver) => {
      const before = (await call('GET', '/alerts')).alerts.length;
      peer.answer = () => answer;
      await call('POST', `/suppliers/${supplier.id}/poll`);
      await services.alerts.settle();
      const { alerts } = await call('GET', '/alerts');
      return alerts.slice(0, alerts.length - before);
    },
    { id: supplier.id },
  );
}

describe('a saved view', () => {
  it('can be renamed and removed', async () => {
    const { id } = await saveView({ name: ' North ', filter: { road: ['A7'] } });
    await viewer.call('PUT', `/views/${id}`, { name: 'South', filter: { road: ['A2'] } });
    expect(await viewer.call('GET', '/views')).toMatchObject([{ id, name: 'South', filter: { road: ['A2'] } }]);
    await viewer.call('DELETE', `/views/${id}`);
    await expect(viewer.call('PUT', `/views/${id}`, ACCIDENTS)).rejects.toThrow('There is no such view');
  });

  it('is refused without a name, under a taken name, or with a filter that makes no sense', async () => {
    await saveView(ACCIDENTS);
    await expect(saveView({ name: ' ', filter: {} })).rejects.toThrow('Give the view a name');
    await expect(saveView({ name: 'ACCIDENTS', filter: {} })).rejects.toThrow('exists already');
    await expect(saveView({ name: 'B', filter: { area: [5, 52, 4, 53] } })).rejects.toThrow('filter.area');
  });

  it('raises nothing for a first snapshot, and one alert for a record that comes later', async () => {
    await saveView(ACCIDENTS);
    const serve = await supplierOf(viewer);
    expect(await serve(feed('ABC'))).toEqual([]);
    const raised = await serve(feed('ABCD'));
    const { key } = viewer.services.store.records.find(serve.id, 'D', 'D-1');
    expect(raised).toMatchObject([
      { cause: 'entered', body: 'New in “Accidents”.', hash: `#/situations?record=${key}` },
    ]);
    expect(await serve(feed('ABD'))).toEqual([]);

    const { alerts } = await viewer.call('POST', '/alerts/acknowledge', { ids: [raised[0].id] });
    expect(alerts[0].acknowledged).toBe(true);
  });

  it('names the place in an alert, and marks it when the record is over', async () => {
    await saveView(ACCIDENTS);
    const serve = await supplierOf(viewer);
    await serve(feed('A'));
    await serve(feed('AB'));
    await serve(feed('ABC'));
    await serve(feed('AC'));
    const [live, ended] = (await viewer.call('GET', '/alerts')).alerts;
    expect(live).not.toHaveProperty('clearedAt');
    expect(ended).toMatchObject({
      title: 'Accident · Near Utrecht',
      acknowledged: false,
      clearedAt: expect.any(Number),
    });
  });

  it('raises nothing for what it held when it was saved, until that worsens', async () => {
    const serve = await supplierOf(viewer);
    const accident = (version, severity) => publication([situation('A', record('A-1', { version, severity }))]);
    await serve(accident(1, 'low'));
    await saveView(ACCIDENTS);
    expect(await serve(accident(2, 'low'))).toEqual([]);
    expect(await serve(accident(3, 'high'))).toMatchObject([{ cause: 'worsened' }]);
  });

  it('raises nothing for other records, or with its alert off', async () => {
    await saveView({ ...ACCIDENTS, alert: false });
    await saveView({ name: 'Works', filter: { kind: ['roadworks'] }, alert: true });
    const serve = await supplierOf(viewer);
    await serve(feed('A'));
    expect(await serve(feed('AB'))).toEqual([]);
  });

  it('outlasts a restart, after which a backlog is one alert', async () => {
    const setup = { dataDir: scratchFolder(), schemas: scratchFolder() };
    const first = driverOf(await testServices(setup));
    await first.call('POST', '/views', ACCIDENTS);
    const serve = await supplierOf(first);
    await serve(feed('ABC'));
    await first.services.close();

    const second = driverOf(await testServices(setup));
    expect(await serve(feed('ABC'), second)).toEqual([]);
    expect(await serve(feed('ABCDEFGHIJ'), second)).toMatchObject([
      { title: '7 records are new or worse in “Accidents”' },
    ]);
  });
});

describe('a failing supplier', () => {
  it('raises one alert with the reason, unless it is muted', async () => {
    const serve = await supplierOf(viewer, { name: 'Ministry', paused: false });
    await serve(feed('A'));
    expect(await serve({ status: 401, body: '' })).toMatchObject([
      { title: 'Ministry is failing', body: expect.stringContaining('401') },
    ]);
    expect(await serve({ status: 401, body: '' })).toEqual([]);

    await serve(feed('A'));
    await viewer.call('PUT', `/alerts/suppliers/${serve.id}`, { muted: true });
    expect(await serve({ status: 401, body: '' })).toEqual([]);
  });
});

it('starts all the same when the list of alerts is damaged', async () => {
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, 'alerts.json'), '{"alerts": [');
  const { call } = driverOf(await testServices({ dataDir, schemas: scratchFolder() }));
  expect(await call('GET', '/alerts')).toEqual({ alerts: [], mutedSuppliers: [] });
});
