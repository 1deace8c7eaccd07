import { layoutPrefix, parseLayout } from '../../checking/packed-sample.ts';
import type { Database } from '../database/database.ts';

/** Layouts in a block. With more, a chart unpacks more that it does not show; with fewer, a delivery takes more rows. */
const BLOCK_SIZE = 256;

export const blockOf = (number: number): number => Math.floor(number / BLOCK_SIZE);
export const slotOf = (number: number): number => number % BLOCK_SIZE;

function addLayout(database: Database, supplierId: string, layout: string): number {
  const { layer } = parseLayout(layout).item;
  const open = database.get<{ id: number; size: number }>(
    `UPDATE sample_blocks SET size = size + 1
    WHERE id = (SELECT max(id) FROM sample_blocks WHERE supplier_id = ? AND layer = ?) AND size < ${BLOCK_SIZE}
    RETURNING id, size`,
    supplierId,
    layer,
  );
  const { id } = open ?? database.run('INSERT INTO sample_blocks VALUES (NULL, ?, ?, 1)', supplierId, layer);
  const number = id * BLOCK_SIZE + (open?.size ?? 1) - 1;
  database.run('INSERT INTO sample_layouts VALUES (?, ?, ?)', supplierId, layout, number);
  return number;
}

/** A layout keeps its number, in whatever order and company it comes again. New ones are stored. */
export function numberLayouts(database: Database, supplierId: string, layouts: string[]): number[] {
  const sql = `SELECT json_group_array((SELECT number FROM sample_layouts WHERE supplier_id = ? AND layout = value))
    FROM json_each(?)`;
  const numbers = database.json<(number | null)[]>(sql, supplierId, JSON.stringify(layouts)) ?? [];
  const added = new Map<string, number>();
  return numbers.map((known, index) => {
    if (known !== null) return known;
    const layout = layouts[index] as string;
    if (!added.has(layout)) added.set(layout, addLayout(database, supplierId, layout));
    return added.get(layout) as number;
  });
}

/** The layouts of a layer, or of one id in it, by block and slot. */
export function readLayouts(
  database: Database,
  { supplierId, layer, id }: { supplierId: string; layer: string; id?: string },
): Map<number, Map<number, string>> {
  const prefix = layoutPrefix(layer, id);
  const rows = database.all<{ layout: string; number: number }>(
    'SELECT layout, number FROM sample_layouts WHERE supplier_id = ? AND layout > ? AND layout < ?',
    supplierId,
    prefix,
    `${prefix}~`,
  );
  const blocks = new Map<number, Map<number, string>>();
  for (const { layout, number } of rows.sort((a, b) => a.number - b.number)) {
    const slots = blocks.get(blockOf(number)) ?? new Map<number, string>();
    blocks.set(blockOf(number), slots.set(slotOf(number), layout));
  }
  return blocks;
}

export function removeUnusedLayouts(database: Database): void {
  const { changes } = database.run(`DELETE FROM sample_blocks
    WHERE NOT EXISTS (SELECT 1 FROM sample_frames WHERE block = sample_blocks.id)
      AND NOT EXISTS (SELECT 1 FROM sample_chunks WHERE block = sample_blocks.id)`);
  if (changes)
    database.run(`DELETE FROM sample_layouts WHERE number / ${BLOCK_SIZE} NOT IN (SELECT id FROM sample_blocks)`);
}
