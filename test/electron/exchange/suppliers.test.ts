import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { pulledAddresses } from '../../../shared/contract/suppliers/addresses.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { inEnvelope, publication, record, situation } from '../../support/feeds.ts';
import { situationV3 } from '../../support/feeds-v3.ts';
import { startPeer } from '../../support/peers.ts';
import { openSession, post } from '../../support/pushes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { driverOf, feed, sharedViewer } from '../../support/viewer.ts';
import { testServices } from '../../support/workspace.ts';

const viewer = sharedViewer();
const start = async (options) => driverOf(await testServices({ schemas: scratchFolder(), ...options }));

describe('supplier settings', () => {
  it('survive a restart, after which a push supplier has its address and is out of sync', async () => {
    const [dataDir, peer] = [scratchFolder(), await startPeer(() => ({ body: feed('A'), headers: { etag: '"1"' } }))];
    const before = await start({ dataDir });
    const [pulled, pushed] = [await before.add({ url: peer.url }), await before.add({ kind: 'push' })];
    const sender = await openSession(pushed.pushUrl);
    await Promise.all([pulled.poll(), sender.send('putSnapshotData', [situationV3('A')])]);
    await before.services.close();

    const after = await start({ dataDir });
    await after.call('POST', `/suppliers/${pulled.id}/poll`);
    expect(peer.requests[1].headers['if-none-match']).toBe('"1"');
    expect(await after.call('GET', `/suppliers/${pushed.id}`)).toMatchObject({ health: 'stale', liveRecords: 1 });
    expect(await sender.send('keepAlive')).toBe('closeSessionRequest');
  });

  it('move to another viewer in a file, without secrets or the push address', async () => {
    const peer = await startPeer(() => feed('A'));
    await viewer.add({ url: `${peer.url}/?key=sesame`, intervalSeconds: 120 }, { name: 'Pulled', updates: 'record' });
    const { pushUrl } = await viewer.add({ kind: 'push' }, { name: 'Pushed', paused: true });
    const config = join(scratchFolder(), 'suppliers.json');
    const exported = await viewer.call('GET', '/suppliers/export');
    writeFileSync(config, `\ufeff${JSON.stringify(exported)}`);
    expect(JSON.stringify(exported)).not.toMatch(new RegExp(`sesame|${pushUrl.split('/').at(-1)}`));

    const other = await start({ config });
    await other.call('POST', '/suppliers/import', exported);
    expect(await other.call('GET', '/suppliers/export')).toEqual(exported);
  });

  it.each([
    ['an interval under 5 s', { intervalSeconds: 4 }, /intervalSeconds: Must be 5 s or more/],
    ['an address that is not HTTP', { url: 'ftp://127.0.0.1/' }, /url: Must be an address/],
    ['a header with a line break', { headers: { a: 'b\r\nc: d' } }, /header cannot carry/],
  ])('are refused with %s', async (_, source, message) => {
    const { url } = await startPeer();
    await expect(viewer.add({ url, ...source })).rejects.toThrow(message);
  });

  it('are refused under a name that is taken', async () => {
    await viewer.add({ kind: 'file' }, { name: 'Twin' });
    await expect(viewer.add({ kind: 'file' }, { name: ' Twin ' })).rejects.toThrow(/already a supplier named "Twin"/);
  });

  it('go with the supplier’s records, messages and port when it is removed', async () => {
    const { id, pushUrl, rows, messages } = await viewer.add({ kind: 'push' });
    await post(pushUrl, feed('A'));
    await viewer.call('DELETE', `/suppliers/${id}`);
    expect([await rows(), await messages()]).toEqual([[], []]);
    await expect(post(pushUrl, feed('B'))).rejects.toThrow('fetch failed');
  });
});

describe('presets', () => {
  /** Adds the preset with only its host changed, to a server on loopback that refuses what the real one would. */
  async function polledPreset(name, answer, secrets = {}) {
    const peer = await startPeer((request) => answer(request) || { status: 400 });
    const { source, ...settings } = (await viewer.call('GET', '/suppliers/presets')).find(
      (one) => one.settings.name === name,
    ).settings;
    const supplier = await viewer.add(
      { ...source, url: source.url.replace(/^https:\/\/[^/]+/, peer.url) },
      { ...settings, secrets },
    );
    return { ...supplier, first: await supplier.poll() };
  }

  const gzipFor = ({ headers }) => headers['accept-encoding']?.includes('gzip') && gzipSync(feed('A'));
  const SWISS_ACTION = '"http://opentransportdata.swiss/TDP/Soap_Datex2/Pull/v1/pullTrafficMessages"';
  const bisonFute = { 'content.xml': feed('', { feedType: '7' }), 'index.txt': '8', '7.xml': feed('A') };

  it.each([
    ['NDW current situations', gzipFor],
    ['NDW safety-related', (request) => request.path.includes('_informatie_srti') && gzipFor(request)],
    [
      'National Highways incidents',
      ({ query }) => query.get('closureType') === 'unplanned' && feed('A'),
      { key: 'sesame' },
    ],
    ['Fintraffic roadworks', (request) => request.headers['digitraffic-user'] && gzipFor(request)],
    ['Bison Futé', ({ path }) => bisonFute[path.split('/RRN/')[1]]],
    [
      'Statens vegvesen',
      ({ headers }) => headers.authorization?.startsWith('Basic ') && feed('A'),
      { password: 'sesame' },
    ],
    [
      'Trafikverket',
      ({ url }) => url.endsWith('/sit:situation?authenticationkey=sesame') && feed('A'),
      { key: 'sesame' },
    ],
    [
      'FEDRO (ASTRA)',
      ({ headers, body }) =>
        headers.authorization === 'Bearer sesame' &&
        headers.soapaction === SWISS_ACTION &&
        body.includes('<d2LogicalModel') &&
        inEnvelope(feed('A')),
      { token: 'sesame' },
    ],
    [
      'Mobilithek',
      (request) => request.url.endsWith('/123456/clientPullService?subscriptionID=123456') && gzipFor(request),
      { subscription: '123456' },
    ],
    [
      'National Highways',
      ({ headers, query }) =>
        headers['ocp-apim-subscription-key'] === 'sesame' &&
        (query.has('cursor') ? feed('A') : { body: feed(''), headers: { 'x-next': '?cursor=2' } }),
      { key: 'sesame' },
    ],
  ])('%s asks as that supplier is known to expect', async (name, answer, secrets) => {
    expect((await polledPreset(name, answer, secrets)).first).toMatchObject({ problem: null, liveRecords: 1 });
  });

  it.skipIf(!hasCorpus)('Vlaams Verkeerscentrum places its Lambert 72 coordinates in Belgium', async () => {
    const { rows } = await polledPreset('Vlaams Verkeerscentrum', () =>
      readFileSync(corpus('feeds/situations/be-flanders-v3.xml')),
    );
    const places = (await rows()).map(({ summary }) => summary.anchor);
    expect(places.length).toBeGreaterThan(0);
    expect(places.filter(([east, north]) => east < 2.5 || east > 6.5 || north < 49.5 || north > 51.6)).toEqual([]);
  });

  it('FEDRO (ASTRA) ends a record that is revoked in words', async () => {
    const revoked = situation('B', record('B-1', { comment: 'Aufgehoben: Unfall' }));
    const answer = () => inEnvelope(publication([situation('A'), revoked]));
    expect(await (await polledPreset('FEDRO (ASTRA)', answer, { token: 'sesame' })).live()).toBe('A');
  });

  it('with a table poll it at a slower pace, with the same credentials', async () => {
    const presets = (await viewer.call('GET', '/suppliers/presets')).filter(({ settings }) => settings.addresses);
    expect(presets.length).toBeGreaterThan(0);
    for (const [status, table] of presets.map(({ settings }) =>
      pulledAddresses(settings).map(({ source }) => source),
    )) {
      expect([table.auth, table.headers]).toEqual([status.auth, status.headers]);
      expect(table.intervalSeconds).toBeGreaterThan(status.intervalSeconds);
    }
  });

  it('let the times decide where `active` is known to be wrong', async () => {
    const presets = await viewer.call('GET', '/suppliers/presets');
    expect(presets.flatMap(({ settings }) => (settings.timesDecide ? [settings.name] : []))).toEqual([
      'FEDRO (ASTRA)',
      'National Highways',
      'National Highways incidents',
    ]);
  });

  it('say which of them need something from the supplier', async () => {
    const presets = await viewer.call('GET', '/suppliers/presets');
    expect(
      presets
        .filter(({ needsKey }) => needsKey)
        .map(({ country }) => country)
        .sort(),
    ).toEqual(['ch', 'de', 'de', 'gb', 'gb', 'gb', 'no', 'no', 'no', 'se', 'si']);
  });
});
