import { setImmediate } from 'node:timers/promises';
import type { XmlElement } from '../../../shared/document/element.ts';
import { parsePiece } from '../../../shared/document/parse.ts';
import type { KnownLocations } from '../../../shared/locations/known-locations.ts';
import type { ReadingSettings } from '../../../shared/model/message.ts';
import type { ReadingContext, VersionedRecord } from '../../../shared/model/situation.ts';
import { partOfItem, readRecords } from '../../../shared/publications/registry.ts';
import type { CachedPieces, NewPiece, PieceCache } from '../../checking/piece-cache.ts';
import { contentOf, type PieceResult } from '../../checking/piece-result.ts';
import { unpackBlock } from '../../platform/bytes/block.ts';
import { MESSAGE_START } from '../../platform/bytes/unreadable.ts';
import type { Database } from './database.ts';
import { NO_SUPPLIER, readNote, writeNote } from './notes.ts';
import { READING_VERSION } from './reading-version.ts';

const READ_WITH = 'reading-version';
const STORED_PIECE = 'situation';

/** Whether the stored records were read by other code, which may have taken them to mean something else. */
export const hasOutdatedPieces = (database: Database): boolean =>
  readNote(database, NO_SUPPLIER, READ_WITH) !== READING_VERSION &&
  Boolean(database.get('SELECT 1 FROM pieces LIMIT 1'));

/** Caching a piece changes nothing that a user sees, so it is done in batches, outside the delivery's transaction. */
export function pieceCache(database: Database, supplierId: string): PieceCache {
  function find(keys: string[]): CachedPieces {
    // A left join keeps the order of the keys.
    const sql = `SELECT json_group_array(pieces.id) AS ids, '[' || group_concat(coalesce(result, 'null')) || ']' AS results
      FROM json_each(?) LEFT JOIN pieces ON pieces.key = value`;
    const { ids, results } = database.get(sql, JSON.stringify(keys)) as { ids: string; results: string };
    return { ids: JSON.parse(ids), results };
  }

  function insert(blockId: number, start: number, { key, length, result, contents, items }: NewPiece): number {
    const refers = Number(contents.some((content) => content.refers));
    const sql = 'INSERT OR IGNORE INTO pieces (key, block_id, start, end, refers, result) VALUES (?, ?, ?, ?, ?, ?)';
    const { changes, id } = database.run(sql, key, blockId, start, start + length, refers, result);
    if (!changes) return find([key]).ids[0] as number;
    for (const [ordinal, { summary, geometry, detour }] of contents.entries()) {
      database.run('INSERT INTO contents VALUES (?, ?, ?, ?, ?)', id, ordinal, summary, geometry, detour);
    }
    for (const [ordinal, { brief, rest }] of items.entries()) {
      database.run('INSERT INTO item_contents VALUES (?, ?, ?, ?)', id, ordinal, brief, rest);
    }
    return id;
  }

  return {
    owner: `${READING_VERSION} ${supplierId}`,
    find,
    inOneTransaction: (work) => database.transaction(work),
    keep(block, context, pieces) {
      if (!database.get('SELECT 1 FROM blocks LIMIT 1')) writeNote(database, NO_SUPPLIER, READ_WITH, READING_VERSION);
      const sql = 'INSERT INTO blocks (supplier_id, created_at, context, xml) VALUES (?, ?, ?, ?)';
      const { id } = database.run(sql, supplierId, Date.now(), JSON.stringify(context), block);
      let end = 0;
      return pieces.map((piece) => {
        end += piece.length;
        return insert(id, end - piece.length, piece);
      });
    },
  };
}

export const readResult = (database: Database, pieceId: number): PieceResult =>
  database.json('SELECT result FROM pieces WHERE id = ?', pieceId) as PieceResult;

export interface StoredBlock {
  supplierId: string;
  context: ReadingContext;
  /** The start tags that stood around its situations, for their namespaces. Earlier releases did not keep them. */
  scope?: string;
  xml: Buffer;
}

export function readBlock(database: Database, id: number): StoredBlock | undefined {
  const sql = 'SELECT supplier_id AS supplierId, context, xml FROM blocks WHERE id = ?';
  const row = database.get<{ supplierId: string; context: string; xml: Uint8Array }>(sql, id);
  if (!row) return undefined;
  const { scope, ...context } = JSON.parse(row.context);
  return { supplierId: row.supplierId, context, scope, xml: unpackBlock(row.xml) };
}

export const recordsIn = (xml: string, context: ReadingContext, knownLocations?: KnownLocations): VersionedRecord[] =>
  readRecords(parsePiece(xml, STORED_PIECE) as XmlElement, { context, knownLocations });

/**
 * Other code may give the same record another digest, and it would count as changed when it comes again. An end that
 * kept the digest of a live version gets the new one too.
 */
function renewDigests(database: Database, pieceId: number, item: XmlElement, records: VersionedRecord[]): void {
  const sql = `UPDATE states SET digest = ?1, inherited = ?2 WHERE (key, digest, inherited) IN (
    SELECT key, digest, inherited FROM states WHERE piece_id = ?3 AND ordinal = ?4
      AND (state = 'live' OR end_reason = 'absent') AND (digest, inherited) <> (?1, ?2))`;
  for (const [ordinal, record] of records.entries()) {
    const outline = partOfItem(item.name)?.versioning?.outline(record, () => MESSAGE_START, true);
    if (outline) database.run(sql, outline.digest, outline.inherited, pieceId, ordinal);
  }
}

export type RereadScope = { supplierId: string; settings: ReadingSettings } | 'referring' | 'all';

/** Reads stored situations again: a supplier's with new settings, those that refer to a location elsewhere, or all. */
export async function rereadPieces(
  database: Database,
  scope: RereadScope,
  knownLocationsFor: (supplierId: string) => KnownLocations | undefined,
): Promise<boolean> {
  const minRefers = Number(scope === 'referring');
  const blocks =
    typeof scope === 'string'
      ? database.all<{ id: number }>('SELECT DISTINCT block_id AS id FROM pieces WHERE refers >= ?', minRefers)
      : database.all<{ id: number }>('SELECT id FROM blocks WHERE supplier_id = ?', scope.supplierId);
  for (const { id } of blocks) {
    await setImmediate();
    const block = readBlock(database, id);
    if (!block) continue;
    const context = typeof scope === 'string' ? block.context : { ...scope.settings, country: block.context.country };
    const knownLocations = knownLocationsFor(block.supplierId);
    const sql = 'SELECT id, start, end FROM pieces WHERE block_id = ? AND refers >= ? AND end > start';
    database.transaction(() => {
      database.run(
        'UPDATE blocks SET context = ? WHERE id = ?',
        JSON.stringify({ ...context, scope: block.scope }),
        id,
      );
      for (const piece of database.all<{ id: number; start: number; end: number }>(sql, id, minRefers)) {
        const item = parsePiece(block.xml.toString('utf8', piece.start, piece.end), STORED_PIECE) as XmlElement;
        const records = readRecords(item, { context, knownLocations });
        if (scope === 'all') renewDigests(database, piece.id, item, records);
        for (const [ordinal, { summary, geometry, detour }] of records.map(contentOf).entries()) {
          const update = 'UPDATE contents SET summary = ?, geometry = ?, detour = ? WHERE piece_id = ? AND ordinal = ?';
          database.run(update, summary, geometry, detour, piece.id, ordinal);
        }
      }
    });
  }
  if (scope === 'all') writeNote(database, NO_SUPPLIER, READ_WITH, READING_VERSION);
  return blocks.length > 0;
}
