import { digestOf } from '../../../shared/datex/digest.ts';
import type { XmlElement } from '../../../shared/document/element.ts';
import { parsePiece } from '../../../shared/document/parse.ts';
import type { CarriedRecord } from '../../../shared/model/message.ts';
import { readRecords } from '../../../shared/publications/registry.ts';
import { withoutStamps } from '../../../shared/reports/compare/records.ts';
import type { Database } from '../../storage/database/database.ts';
import { readBlock, type StoredBlock } from '../../storage/database/pieces.ts';
import { type CarriedPiece, incomingRecords } from '../../storage/database/states.ts';

/** Gives the digests of a piece's records without their versions and times of writing. */
function contentDigester(database: Database): (pieceId: number) => string[] {
  let last: { id: number; block: StoredBlock | undefined } | undefined;
  return (pieceId) => {
    const sql = 'SELECT block_id AS id, start, end FROM pieces WHERE id = ?';
    const piece = database.get<{ id: number; start: number; end: number }>(sql, pieceId);
    if (piece && last?.id !== piece.id) last = { id: piece.id, block: readBlock(database, piece.id) };
    if (!piece || !last?.block) return [];
    const { xml, context } = last.block;
    const situation = parsePiece(xml.toString('utf8', piece.start, piece.end), 'situation') as XmlElement;
    return readRecords(situation, { context }).map(({ element }) => digestOf(withoutStamps(element)));
  };
}

export function carriedRecords(database: Database, pieces: CarriedPiece[], ignoresStamps: boolean): CarriedRecord[] {
  const digestsOf = contentDigester(database);
  return pieces.flatMap((piece) => {
    const digests = ignoresStamps ? digestsOf(piece.id) : [];
    return incomingRecords(database, [piece]).map(({ situationId, id, version, type, digest, spot }, ordinal) => ({
      situationId,
      id,
      version,
      type,
      digest: digests[ordinal] ?? digest,
      spot,
    }));
  });
}
