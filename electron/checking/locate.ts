import { isAscii } from 'node:buffer';
import { pathOf, type XmlElement } from '../../shared/document/element.ts';
import { parsePiece } from '../../shared/document/parse.ts';
import { positionsIn, rebased, type Spot } from '../../shared/document/positions.ts';
import type { Locate, ReadingContext, RecordPart } from '../../shared/model/situation.ts';
import { partOfItem } from '../../shared/publications/registry.ts';
import { characterCount } from './markup.ts';
import type { Piece } from './splitter.ts';

/** Gives spots relative to a piece. */
export function pieceLocator(top: XmlElement, xml: string): Locate {
  const positionOf = positionsIn(xml);
  return (element) => {
    const { line, column } = positionOf(element.start);
    return { line, column, path: pathOf(element, top) };
  };
}

/** The same for a tree of `scanUtf8`. */
export function byteLocator(top: XmlElement, bytes: Buffer, latin1: string): Locate {
  const locate = pieceLocator(top, latin1);
  if (isAscii(bytes)) return locate;
  return (element) => {
    const spot = locate(element);
    if (spot.column > 1)
      spot.column = 1 + characterCount(bytes.subarray(element.start - spot.column + 1, element.start));
    return spot;
  };
}

/** Finds parts of a situation's records in the message. Few are ever asked for, so it is parsed only then. */
export function partLocator(piece: Piece, context: ReadingContext): (ordinal: number, part: RecordPart) => Spot {
  let read: { locate: Locate; top: XmlElement } | undefined;
  return (ordinal, part) => {
    if (!read) {
      const xml = piece.bytes.toString();
      const top = parsePiece(xml, piece.name) as XmlElement;
      read = { locate: pieceLocator(top, xml), top };
    }
    const element = partOfItem(piece.name)?.versioning?.elementOf(read.top, ordinal, part, context);
    return rebased(piece.spot, read.locate(element ?? read.top));
  };
}
