import { pathOf, type XmlElement } from '../../shared/document/element.ts';
import { parseXml } from '../../shared/document/parse.ts';
import { positionsIn, rebased } from '../../shared/document/positions.ts';
import type { Spot } from '../../shared/model/finding.ts';
import type { Locate, ReadingContext, RecordPart } from '../../shared/model/situation.ts';
import { elementOf } from '../../shared/publications/situations/reading/outline.ts';
import { type ReadRecord, skimSituation } from '../../shared/publications/situations/reading/situation.ts';
import type { Piece } from './splitter.ts';

/** Gives spots relative to a piece. */
export function pieceLocator(top: XmlElement, xml: string): Locate {
  const positionOf = positionsIn(xml);
  return (element) => {
    const { line, column } = positionOf(element.start);
    return { line, column, path: pathOf(element, top) };
  };
}

/** Finds parts of a situation's records in the message. Few are ever asked for, so it is parsed only then. */
export function partLocator(piece: Piece, context: ReadingContext): (ordinal: number, part: RecordPart) => Spot {
  let read: { locate: Locate; records: ReadRecord[] } | undefined;
  return (ordinal, part) => {
    if (!read) {
      const xml = piece.bytes.toString();
      const top = parseXml(xml) as XmlElement;
      read = { locate: pieceLocator(top, xml), records: skimSituation(top, context) };
    }
    return rebased(piece.spot, read.locate(elementOf(read.records[ordinal] as ReadRecord, part)));
  };
}
