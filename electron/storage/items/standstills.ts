import { crc32 } from 'node:zlib';
import type { Time } from '../../../shared/base/time.ts';
import type { Standstill } from '../../../shared/publications/items/terms.ts';
import type { CarriedItem } from '../../checking/carried-items.ts';
import type { Database } from '../database/database.ts';

/** Each sensor has so many numbers: hashes of its key and of its values, and the three of a `Standstill`. */
const FIELDS = 5;

/** Notes each item's reading, and calls back for those that are the same as at an earlier time. */
export function noteReadings(
  database: Database,
  sourceId: number,
  { items, isSnapshot, publishedAt }: { items: CarriedItem[]; isSnapshot: boolean; publishedAt: Time },
  onUnchanged: (item: CarriedItem, standstill: Standstill) => void,
): void {
  const stored = database.value<Uint8Array>('SELECT readings FROM item_readings WHERE source_id = ?', sourceId);
  if (!stored && !items.some(({ terms }) => terms.reading)) return;
  const before = new Float64Array(stored ? new Uint8Array(stored).buffer : new ArrayBuffer(0));
  const places = new Map<number, number>();
  for (let at = 0; at < before.length; at += FIELDS) places.set(before[at] as number, at);
  const after: number[] = [];
  for (const item of items) {
    const { reading, time = publishedAt } = item.terms;
    const name = crc32(item.sample ? item.key + item.digest : item.key) | 0;
    const at = places.get(name) ?? -FIELDS;
    places.delete(name);
    if (!reading) continue;
    const [since = time, last = time, readings = 0] = before[at + 1] === reading[0] ? before.subarray(at + 2) : [];
    const isNew = readings === 0 || time > last;
    after.push(name, reading[0], Math.min(since, time), time, readings + Number(isNew));
    if (readings > 0) onUnchanged(item, { since, time, readings: readings + Number(isNew) });
  }
  if (!isSnapshot) for (const at of places.values()) after.push(...before.subarray(at, at + FIELDS));
  database.run(
    'INSERT OR REPLACE INTO item_readings VALUES (?, ?)',
    sourceId,
    new Uint8Array(new Float64Array(after).buffer),
  );
}
