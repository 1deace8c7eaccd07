import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scopeOf } from '../../../electron/platform/network/address-scope.ts';
import { publicationOf } from '../../support/item-feeds.ts';
import { carPark, parkingTable, vacancies } from '../../support/item-stores.ts';
import { startPeer } from '../../support/peers.ts';
import { tag } from '../../support/reading.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const get = (path, query) => viewer.services.app.request(`/api/layers${path}?${new URLSearchParams(query)}`);

async function open(...contents) {
  const folder = scratchFolder();
  const paths = contents.map((xml, index) => {
    writeFileSync(join(folder, `${index}.xml`), xml);
    return join(folder, `${index}.xml`);
  });
  return (await viewer.call('POST', '/files/paths', { paths })).map(({ supplierId }) => supplierId);
}

const by = (creator, xml) => xml.replace('TEST', creator);

it('gives holdings, rows, an item with its findings, and its series', async () => {
  const topics = [];
  const stop = viewer.services.events.listen(({ topic }) => topics.push(topic));
  const [supplier] = await open(parkingTable(carPark('A', 10), carPark('B')), vacancies({ A: 11, B: 1 }));
  stop();
  expect(topics).toContain('items');
  expect(await (await get('', { supplier })).json()).toMatchObject([{ layer: 'parking', items: 2, withoutTable: 0 }]);
  const rows = (await (await get('/parking/rows', { supplier })).text()).trimEnd().split('\n');
  expect(rows.map((row) => JSON.parse(row))).toMatchObject([
    { key: 'A', name: 'Car park A', anchor: [5, 52], summary: { 'vacant-spaces': 11, capacity: 10 } },
    { key: 'B' },
  ]);
  const rulesOf = async (key) =>
    (await (await get('/parking/item', { supplier, key })).json()).findings.map(({ rule }) => rule);
  expect(await rulesOf('A')).toContain('spaces-over-capacity');
  expect(await rulesOf('B')).not.toContain('spaces-over-capacity');
  expect(await (await get('/parking/series', { supplier, id: 'A' })).json()).toMatchObject([{ value: 11 }]);
  const chartOf = async (quantity) => (await get('/parking/chart', { supplier, id: 'A', quantity })).json();
  expect([await chartOf('vacant-spaces'), await chartOf('speed')]).toEqual([
    [{ times: [expect.any(Number)], values: [11] }],
    [],
  ]);
  expect((await get('/parking/item', { supplier, key: 'gone' })).status).toBe(404);
  expect((await get('/trains/rows', {})).status).toBe(400);
});

describe('opened files', () => {
  it('join when the table is opened after its statuses', async () => {
    const first = await open(by('TOWN', vacancies({ P7: 1 })));
    expect(await open(by('TOWN', parkingTable(carPark('P7'))))).toEqual(first);
  });

  it('join by their ids where the creators differ, unless the ids are commonplace', async () => {
    const pair = (id) => open(by(`${id}-city`, parkingTable(carPark(id))), by(`${id}-hub`, vacancies({ [id]: 1 })));
    expect([(await pair('NL-12_421')).length, (await pair('P1')).length]).toEqual([1, 2]);
  });
});

describe("a camera's picture", () => {
  const JPEG = Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 16, 74, 70, 73, 70, 0, 1]);
  const cameras = (link) =>
    publicationOf('DevicePublication', tag('device id="C"', tag('typeOfDevice', 'camera'), tag('deviceUrl', link)));
  const pictureOf = (supplier) => get('/cameras/picture', { supplier, key: 'C' });

  async function polled(answer, linkAt = (url) => `${url}/picture`) {
    const peer = await startPeer((request) => (request.path === '/feed' ? cameras(linkAt(peer.url)) : answer(request)));
    const supplier = await viewer.add({ url: `${peer.url}/feed`, headers: { 'x-key': 'ours' } });
    await supplier.poll();
    return { peer, id: supplier.id };
  }

  it('is fetched only on request, without credentials, and typed by its bytes', async () => {
    const { peer, id } = await polled(
      ({ path }) =>
        path === '/picture'
          ? { status: 302, headers: { location: '/now' } }
          : { headers: { 'content-type': 'text/html' }, body: JPEG },
      (url) => `${url.replace('127.0.0.1', 'localhost')}/picture`,
    );
    expect(peer.requests.map(({ path }) => path)).toEqual(['/feed']);
    const response = await pictureOf(id);
    expect([response.headers.get('content-type'), Buffer.from(await response.arrayBuffer())]).toEqual([
      'image/jpeg',
      JPEG,
    ]);
    expect(peer.requests.map(({ headers }) => headers['x-key'])).toEqual(['ours', undefined, undefined]);
  });

  it.each([
    [{ headers: { 'content-type': 'image/png' }, body: '<svg xmlns="http://www.w3.org/2000/svg"/>' }, /sent no JPEG/],
    [{ body: Buffer.concat([JPEG, Buffer.alloc(8 * 2 ** 20)]) }, /more than 8 MiB/],
    [{ status: 404, body: JPEG }, /answered 404/],
    [{ status: 302, headers: { location: '/picture' } }, /redirects more than 3/],
    [{ status: 302, headers: { location: 'data:image/gif;base64,R0lGODlh' } }, /no plain http/],
  ])('is refused with the cause (%#)', async (answer, cause) => {
    const { id } = await polled(() => answer);
    expect((await (await pictureOf(id)).json()).error).toMatch(cause);
  });

  it.each(['127.0.0.1', 'localhost'])('is not asked of %s for a supplier that is elsewhere', async (host) => {
    const peer = await startPeer(() => ({ body: JPEG }));
    const [supplier] = await open(cameras(`http://${host}:${peer.port}/picture`));
    expect((await (await pictureOf(supplier)).json()).error).toMatch(/on this computer or a private network/);
    expect(peer.requests).toEqual([]);
  });

  it('knows the network of an address in each of its spellings', () => {
    const scopes = {
      loopback: ['127.8.9.1', '::1', '::ffff:7f00:1'],
      private: ['10.1.2.3', '172.31.0.1', '192.168.0.1', 'fd00::1', '64:ff9b::a01:203'],
      special: ['0.0.0.0', '::', '169.254.1.1', 'fe80::1', '224.0.0.1'],
      public: ['192.0.2.1', '172.32.0.1', '2001:db8::1', '64:ff9b::c000:201'],
    };
    for (const [scope, addresses] of Object.entries(scopes))
      expect(addresses.map(scopeOf)).toEqual(addresses.map(() => scope));
  });
});
