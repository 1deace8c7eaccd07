import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { tileAddress } from '../../../electron/reference/tiles/tile-source.ts';
import { startPeer } from '../../support/peers.ts';
import { sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const image = (body, headers = {}) => ({ body, headers: { 'content-type': 'image/png', ...headers } });
let layer = 0;

async function mapServer(answer, settings = {}) {
  const peer = await startPeer(answer);
  const baseMap = { kind: 'xyz', url: `${peer.url}/${++layer}/{z}/{x}/{y}.png` };
  await viewer.services.settings.update({ baseMap, tileCacheBytes: null, ...settings });
  return peer;
}

async function tile(path = '3/4/2') {
  const response = await viewer.services.app.request(`/api/tiles/${path}`);
  return response.ok ? response.text() : (await response.json()).error;
}

function daysLater(days) {
  vi.setSystemTime(Date.now() + days * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
}

describe('a tile', () => {
  it('is fetched once under the app’s name, and kept for a week', async () => {
    const server = await mapServer(({ path }) => image(path));
    expect(await tile()).toMatch(/\/3\/4\/2\.png$/);
    daysLater(6);
    await tile();
    expect(server.requests).toHaveLength(1);
    expect(server.requests[0].headers['user-agent']).toMatch(/^datex-viewer\/\d/);
  });

  it('is asked for again by its ETag once the server’s lifetime is over', async () => {
    const server = await mapServer(() => image('first', { etag: '"1"', 'cache-control': 'max-age=60' }));
    await tile();
    server.answer = () => ({ status: 304 });
    daysLater(1);
    expect(await tile()).toBe('first');
    expect(server.requests[1].headers['if-none-match']).toBe('"1"');
    expect(JSON.stringify(server.requests[1].headers)).not.toMatch(/no-cache|max-age=0/);
  });

  it('comes from the cache, however old, when the server is gone', async () => {
    const server = await mapServer(() => image('old'));
    await tile();
    server.close();
    daysLater(30);
    expect([await tile(), await tile('3/4/3')]).toEqual(['old', 'The map server cannot be reached.']);
  });

  it('is not asked of a server that has just refused', async () => {
    const server = await mapServer(() => ({ status: 429 }));
    expect([await tile(), await tile('3/4/3')]).toEqual(Array(2).fill('The map server answered 429.'));
    expect(server.requests).toHaveLength(1);
  });

  it.each([
    [image('<svg/>', { 'content-type': 'image/svg+xml' }), 'The map server sent no image.'],
    [image(Buffer.alloc(5 * 2 ** 20)), 'The map server sent a tile of more than 4 MiB.'],
  ])('is refused when it is no plain image of a sane size (%#)', async (answer, problem) => {
    await mapServer(() => answer);
    expect(await tile()).toBe(problem);
  });

  it('is asked of nobody when it lies outside the world, or there is no base map', async () => {
    const server = await mapServer(() => image('tile'));
    expect(await tile('1/2/0')).toContain('no such tile');
    await viewer.services.settings.update({ baseMap: { kind: 'none' } });
    expect(await tile()).toBe('The settings ask for no base map.');
    expect(server.requests).toEqual([]);
  });

  it('pushes the oldest out of a full cache', async () => {
    await mapServer(() => image(Buffer.alloc(1000)), { tileCacheBytes: 3500 });
    for (let x = 0; x < 8; x++) await tile(`3/${x}/0`);
    expect(readdirSync(join(viewer.services.dataDir, 'tiles')).length).toBeLessThanOrEqual(3);
  });
});

describe('a WMS address', () => {
  const queryFor = (url) =>
    Object.fromEntries(new URL(tileAddress({ kind: 'wms', url, layers: 'roads' }, { z: 1, x: 1, y: 0 })).searchParams);

  it('asks for the tile’s square in Web Mercator', () => {
    const query = queryFor('http://127.0.0.1/wms');
    expect(query).toMatchObject({ REQUEST: 'GetMap', VERSION: '1.3.0', CRS: 'EPSG:3857', LAYERS: 'roads' });
    expect(query.BBOX.split(',').map((metres) => Math.round(metres))).toEqual([0, 0, 20_037_508, 20_037_508]);
  });

  it('can be pasted from GetCapabilities, and keeps its version and key', () => {
    const query = queryFor('http://127.0.0.1/wms?request=GetCapabilities&version=1.1.1&key=k');
    expect(query).toMatchObject({ REQUEST: 'GetMap', version: '1.1.1', SRS: 'EPSG:3857', key: 'k' });
    expect(query).not.toHaveProperty('request');
  });
});
