import type { ItemOrigin } from '../../../shared/model/item.ts';
import { packBlock, unpackBlock } from '../../platform/bytes/block.ts';
import type { Database } from '../database/database.ts';

/** No XML name or attribute holds these, so an item can be found in the text without parsing it. */
const [ITEM, FIELD] = ['\u0001', '\u0002'];

/** Notes where a source's latest snapshot has each item. */
export function writeSpots(
  database: Database,
  sourceId: number,
  lastId: string,
  items: Iterable<ItemOrigin & { key: string }>,
): void {
  let text = '';
  for (const { key, messageId, spot } of items) {
    const page = messageId === lastId ? '' : messageId;
    text += ITEM + key + FIELD + page + FIELD + spot.line + FIELD + spot.column + FIELD + spot.path;
  }
  const spots = packBlock(Buffer.from(text + ITEM));
  database.run('INSERT OR REPLACE INTO item_spots VALUES (?, ?, ?)', sourceId, lastId, spots);
}

/** For a snapshot that has every item where the last had it. */
export function moveSpots(database: Database, sourceId: number, messageId: string): void {
  database.run('UPDATE item_spots SET message_id = ? WHERE source_id = ?', messageId, sourceId);
}

/** Where the latest snapshot has an item. */
export function originInSnapshot(database: Database, sourceId: number, key: string): ItemOrigin | undefined {
  const sql = 'SELECT message_id AS lastId, spots FROM item_spots WHERE source_id = ?';
  const row = database.get<{ lastId: string; spots: Uint8Array }>(sql, sourceId);
  if (!row) return undefined;
  const text = unpackBlock(row.spots);
  const start = text.indexOf(ITEM + key + FIELD);
  if (start < 0) return undefined;
  const [, page, line, column, path = ''] = text.toString('utf8', start, text.indexOf(ITEM, start + 1)).split(FIELD);
  return { messageId: page || row.lastId, spot: { line: Number(line), column: Number(column), path } };
}
