import type { Database } from '../database/database.ts';
import { NOT_KEPT } from '../database/notes.ts';

/** What a receipt takes on disk, however small it is. */
export const RECEIPT_BYTES = 4096;
const SITUATIONS = '';

/** The share of the archive that a row of `messages` counts against. What a layer's supplier sent in vain has its own. */
export const SHARE = `CASE
  WHEN supplier_id NOT IN (SELECT supplier_id FROM item_sources) OR message ->> 'mode' NOT NULL THEN '${SITUATIONS}'
  ELSE coalesce((SELECT min(layer) FROM item_deliveries JOIN item_sources ON item_sources.id = source_id
    WHERE message_id = messages.id), 'other') END`;

/** By how much each share is too large. Situations may take half, the layers equal parts, and any what others leave. */
export function excessByShare(database: Database, maxBytes: number): Map<string, number> {
  const shares = database.all<{ share: string; bytes: number }>(
    `SELECT share, total(size + receipts * ${RECEIPT_BYTES}) AS bytes FROM (
      SELECT ${SHARE} AS share, max(stored_size) AS size, count(*) AS receipts FROM messages
      WHERE ${NOT_KEPT} GROUP BY sha256)
    GROUP BY share ORDER BY bytes`,
  );
  const layers = shares.filter(({ share }) => share !== SITUATIONS);
  const situations = shares.find(({ share }) => share === SITUATIONS)?.bytes ?? 0;
  const allowed = Math.max(maxBytes / 2, maxBytes - layers.reduce((sum, { bytes }) => sum + bytes, 0));
  const excess = new Map([[SITUATIONS, situations - allowed]]);
  let left = maxBytes - Math.min(situations, allowed);
  for (const [index, { share, bytes }] of layers.entries()) {
    const part = Math.min(bytes, left / (layers.length - index));
    excess.set(share, bytes - part);
    left -= part;
  }
  return excess;
}
