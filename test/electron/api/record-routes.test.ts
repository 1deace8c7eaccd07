import { setTimeout as delay } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { point, publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const request = (path, init) => viewer.services.app.request(`/api/records${path}`, init);
const idsOf = (records) => records.map((record) => (record.summary ?? record).id).sort();

/** A supplier that has sent these snapshots. `moments` lie after each. */
async function supplierWith(snapshots, settings) {
  const peer = await startPeer();
  const supplier = await viewer.add({ url: peer.url }, settings);
  const moments = [];
  async function send(xml) {
    peer.answer = () => xml;
    await supplier.poll();
    moments.push(Date.now());
    await delay(2);
  }
  for (const xml of snapshots) await send(xml);

  async function rows(query = {}) {
    const response = await request(`?${new URLSearchParams({ supplierId: supplier.id, ...query })}`);
    const lines = (await response.text()).split('\n').filter(Boolean);
    return Object.assign(
      lines.map((line) => JSON.parse(line)),
      { cursor: response.headers.get('records-cursor') },
    );
  }
  function exported(format, { filter, moment } = {}) {
    const body = JSON.stringify({ format, moment, filter: { supplier: [supplier.id], ...filter } });
    return request('/export', { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  }
  return { send, moments, rows, exported };
}

const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const commenting = (...comments) =>
  publication(comments.map((comment, index) => situation(`S${index}`, record(`R${index}`, { comment }))));

describe('the records', () => {
  it('come whole, and then only their changes', async () => {
    const { rows, send } = await supplierWith([feed('AB')]);
    const first = await rows();
    await send(feed('AC'));
    const changes = (await rows({ after: first.cursor })).map(({ summary, state }) => `${summary.id} ${state}`);
    expect([idsOf(first), changes.sort()]).toEqual([
      ['A-1', 'B-1'],
      ['B-1 ended', 'C-1 live'],
    ]);
  });

  it('can be had as they were known at a moment', async () => {
    const { rows, moments } = await supplierWith([feed('AB'), feed('AC')]);
    const liveAt = async (asOf) => idsOf(await rows({ asOf, liveOnly: true })).join();
    expect([await liveAt(1), await liveAt(moments[0]), await liveAt(moments[1])]).toEqual(['', 'A-1,B-1', 'A-1,C-1']);
  });

  it('of a past moment can leave out those that have not changed since', async () => {
    const { rows, moments } = await supplierWith([feed('AB'), feed('AC')]);
    expect(idsOf(await rows({ asOf: moments[0], replacedOnly: true }))).toEqual(['B-1']);
  });

  it('each have a history, with the XML and the geometry of every version', async () => {
    const version = (version, location) => publication([situation('A', record('A-1', { version, location }))]);
    const { rows } = await supplierWith([version(1, point(52, 5)), version(2, point(53, 6)), feed('')]);
    const history = await viewer.call('GET', `/records/${(await rows())[0].key}/history`);
    expect(history.map(({ change }) => change)).toEqual(['added', 'updated', 'ended']);
    const revisions = history.slice(0, 2).map(({ revision }) => revision);
    expect((await viewer.call('GET', `/records/revisions/${revisions[0]}`)).xml.record).toBe(
      record('A-1', { location: point(52, 5) }),
    );
    const geometries = await viewer.call('POST', '/records/geometries', { revisions: [...revisions, 1e9] });
    expect(geometries.map((geometry) => geometry?.coordinates)).toEqual([[5, 52], [6, 53], undefined]);
  });

  it('are counted for the timeline by when they were received', async () => {
    await delay(2);
    const from = Date.now();
    const { moments } = await supplierWith([feed('AB'), feed('AC')]);
    expect(await viewer.call('GET', `/records/activity?from=${from}&to=${moments[1]}&buckets=1`)).toEqual([
      { added: 3, updated: 0, ended: 1 },
    ]);
  });

  it.each([
    ['/999999/history', 'no longer in the store'],
    ['/revisions/999999', 'no longer in the store'],
    ['?asOf=yesterday', 'asOf'],
    ['/activity?from=5&to=5&buckets=1', '"from" must lie before "to"'],
  ])('refuse %s with a reason', (path, reason) =>
    expect(viewer.call('GET', `/records${path}`)).rejects.toThrow(reason),
  );
});

describe('an export of the view', () => {
  it('holds what the filter and the moment show', async () => {
    const { exported, moments } = await supplierWith([feed('AB'), feed('AC')]);
    const ids = async (view) => idsOf(await (await exported('json', view)).json()).join();
    expect(await ids()).toBe('A-1,C-1');
    expect(await ids({ filter: { text: 'C-1' } })).toBe('C-1');
    expect(await ids({ filter: { status: ['ended'] } })).toBe('B-1');
    expect(await ids({ moment: moments[0] })).toBe('A-1,B-1');
    expect(await ids({ filter: { kind: ['weather'] } })).toBe('');
  });

  it('gives the statuses of a moment ahead', async () => {
    const works = record('W', { start: '2090-01-01T00:00:00Z' });
    const { exported } = await supplierWith([publication([situation('A', works)])]);
    const statusAt = async (moment) => (await (await exported('json', { moment })).json())[0].status;
    expect([await statusAt(), await statusAt(Date.UTC(2090, 5))]).toEqual(['planned', 'active']);
  });

  it('is GeoJSON with longitude first, and keeps a record without a position', async () => {
    const xml = publication([situation('A', record('A-1'), record('A-2', { location: '' }))]);
    const response = await (await supplierWith([xml], { name: 'Roads' })).exported('geojson');
    expect(response.headers.get('content-disposition')).toMatch(/situations_[\w-]+\.geojson$/);
    expect(await response.json()).toMatchObject({
      type: 'FeatureCollection',
      features: [
        { type: 'Feature', geometry: { type: 'Point', coordinates: [5.1, 52.1] }, properties: { supplier: 'Roads' } },
        { type: 'Feature', geometry: null, properties: { id: 'A-2' } },
      ],
    });
  });

  it.each([
    ['csv', ',', '-3.7'],
    ['csv-semicolon', ';', '-3,7'],
  ])('is %s that a spreadsheet reads back as it was', async (format, delimiter, longitude) => {
    const comment = 'Tietyö; "A-7", 😀\nsecond line';
    const xml = publication([situation('A', record('A-1', { comment, location: point(40.4, -3.7) }))]);
    const bytes = await bytesOf((await supplierWith([xml])).exported(format));
    expect(bytes.toString('hex', 0, 3)).toBe('efbbbf');
    expect(parse(bytes, { bom: true, columns: true, delimiter })).toMatchObject([{ id: 'A-1', comment, longitude }]);
  });

  it('lets no cell start a formula, whichever delimiter the spreadsheet expects', async () => {
    const texts = ['=1+1', '+1+1', '-1+1', '@SUM(A1)', '＝1+1', 'a;=1+1', 'a,=1+1'];
    const { exported } = await supplierWith([commenting(...texts)], { name: '=2+2' });
    for (const format of ['csv', 'csv-semicolon']) {
      const text = (await bytesOf(exported(format))).toString();
      expect(text).toContain("'@SUM(A1)");
      expect(text).not.toMatch(/(^|[,;])"?[=+\-@＝]/m);
    }
  });

  it('is a zip of the messages that brought the records, byte for byte', async () => {
    const sent = [feed('AB'), feed('ABC'), feed('AC')];
    const { exported } = await supplierWith(sent);
    const messagesFor = async (filter) => {
      const files = await readZip(await bytesOf(exported('xml', { filter })), (path) => path.endsWith('.xml'));
      return Array.from(files.values(), String).sort();
    };
    expect(await messagesFor({})).toEqual(sent.slice(0, 2).sort());
    expect(await messagesFor({ text: 'C-1' })).toEqual([sent[1]]);
    expect(await messagesFor({ status: ['ended'] })).toEqual([sent[0]]);
  });
});
