import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Time } from '../../../shared/base/time.ts';
import { replaceFile } from '../../platform/files/replace-file.ts';

const MOST_AGE_MS = 90 * 24 * 3600 * 1000;
/** Trimming goes this far below the limit, so that it is not needed again at the next tile. */
const TRIMMED_SHARE = 0.9;

export interface CachedTile {
  type: string;
  expires: Time;
  etag?: string;
  image: Uint8Array<ArrayBuffer>;
}

export interface TileCache {
  get(address: string): Promise<CachedTile | undefined>;
  put(address: string, tile: CachedTile): Promise<void>;
}

/** Removes the oldest files until the rest fit, and gives their size. */
async function trim(folder: string, limit: number): Promise<number> {
  const files: { path: string; size: number; time: Time }[] = [];
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    const facts = await stat(path).catch(() => undefined);
    if (facts) files.push({ path, size: facts.size, time: facts.mtimeMs });
  }
  let total = files.reduce((sum, { size }) => sum + size, 0);
  const goal = total > limit ? limit * TRIMMED_SHARE : limit;
  for (const { path, size, time } of files.sort((a, b) => a.time - b.time)) {
    if (total <= goal && time > Date.now() - MOST_AGE_MS) break;
    await rm(path, { force: true });
    total -= size;
  }
  return total;
}

/** One file a tile: a line of JSON, then the image. The name is a hash, because an address may hold a key. */
export function openTileCache(folder: string, limit: () => number): TileCache {
  const pathOf = (address: string): string => join(folder, createHash('sha256').update(address).digest('hex'));
  let size = Number.POSITIVE_INFINITY;
  let trimming: Promise<number> | undefined;
  return {
    async get(address) {
      try {
        const content = await readFile(pathOf(address));
        const lineEnd = content.indexOf('\n');
        return { ...JSON.parse(content.toString('utf8', 0, lineEnd)), image: content.subarray(lineEnd + 1) };
      } catch {
        return undefined;
      }
    },
    async put(address, { image, ...facts }) {
      const content = Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), image]);
      await replaceFile(pathOf(address), content);
      size += content.length;
      if (size <= limit()) return;
      trimming ??= trim(folder, limit()).finally(() => {
        trimming = undefined;
      });
      size = await trimming;
    },
  };
}
