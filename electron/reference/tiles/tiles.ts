import { join } from 'node:path';
import { fetch, type Response } from 'undici';
import type { SettingsFile } from '../../config/settings-file.ts';
import type { Log } from '../../platform/log.ts';
import { openTransport, type Transport } from '../../platform/network/transport.ts';
import { PRODUCT_NAME, PRODUCT_VERSION } from '../../platform/product.ts';
import { type CachedTile, openTileCache } from './tile-cache.ts';
import { type Tile, tileAddress } from './tile-source.ts';

const USER_AGENT = `datex-viewer/${PRODUCT_VERSION} (${PRODUCT_NAME})`;
const TIMEOUT_MS = 15_000;
const MOST_BYTES = 4 * 1024 * 1024;
/** OpenStreetMap's usage policy asks for this much where a tile states no lifetime. */
const DEFAULT_LIFETIME_MS = 7 * 24 * 3600 * 1000;
/** How long a server that cannot be reached, or that refuses us, is left alone. */
const REST_MS = 30_000;
/** No SVG: it could carry script onto our own origin. */
const IMAGE_TYPE = /^image\/(png|jpeg|webp|gif|avif)\b/i;

/** A tile, or why there is none. */
type TileResult = CachedTile | { problem: string };

function expiryOf({ headers }: Response): number {
  const seconds = /\bmax-age=(\d+)/.exec(headers.get('cache-control') ?? '')?.[1];
  if (seconds) return Date.now() + Number(seconds) * 1000;
  return Date.parse(headers.get('expires') ?? '') || Date.now() + DEFAULT_LIFETIME_MS;
}

async function tileOf(response: Response, held: CachedTile | undefined): Promise<TileResult> {
  if (response.status === 304 && held) return { ...held, expires: expiryOf(response) };
  const type = IMAGE_TYPE.exec(response.headers.get('content-type') ?? '')?.[0];
  if (!response.ok || !type) {
    await response.body?.cancel();
    return { problem: response.ok ? 'The map server sent no image.' : `The map server answered ${response.status}.` };
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MOST_BYTES) return { problem: 'The map server sent a tile of more than 4 MiB.' };
    chunks.push(chunk);
  }
  return {
    type,
    expires: expiryOf(response),
    etag: response.headers.get('etag') ?? undefined,
    image: Buffer.concat(chunks),
  };
}

type Needs = { dataDir: string; settings: SettingsFile; log: Log };

/** Fetches only what is asked for, and only when the cache has nothing fresh. Falls back to an expired tile. */
export function openTiles({ dataDir, settings, log }: Needs): (tile: Tile) => Promise<TileResult> {
  const cache = openTileCache(join(dataDir, 'tiles'), () => settings.get().tileCacheBytes);
  let link: { key: string; transport: Transport; rest?: { since: number; problem: string } } | undefined;

  function currentLink(): NonNullable<typeof link> {
    const { baseMap, proxy } = settings.get();
    const key = JSON.stringify([baseMap, proxy]);
    if (link?.key === key) return link;
    void link?.transport.close();
    link = {
      key,
      transport: openTransport({ defaultProxy: proxy, timeoutSeconds: TIMEOUT_MS / 1000, connections: 4 }),
    };
    return link;
  }

  async function download(address: string, held: CachedTile | undefined): Promise<TileResult> {
    const server = currentLink();
    if (server.rest && Math.abs(Date.now() - server.rest.since) < REST_MS) return { problem: server.rest.problem };
    try {
      const headers = { 'user-agent': USER_AGENT, ...(held?.etag && { 'if-none-match': held.etag }) };
      const response = await fetch(address, {
        headers,
        // In its default mode fetch adds no-cache to a conditional request, which OpenStreetMap's policy forbids.
        cache: 'force-cache',
        dispatcher: server.transport.dispatcher,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      const result = await tileOf(response, held);
      if ('problem' in result && [403, 429].includes(response.status)) server.rest = { ...result, since: Date.now() };
      return result;
    } catch {
      const problem = 'The map server cannot be reached.';
      server.rest = { problem, since: Date.now() };
      return { problem };
    }
  }

  return async (tile) => {
    const address = tileAddress(settings.get().baseMap, tile);
    if (!address) return { problem: 'The settings ask for no base map.' };
    const held = await cache.get(address);
    if (held && held.expires > Date.now()) return held;
    const result = await download(address, held);
    if ('problem' in result) return held ?? result;
    await cache.put(address, result).catch((error) => log.error('A map tile could not be kept.', error));
    return result;
  };
}
