import { asReceived, indent, type Layout } from '../../../shared/document/indent.ts';
import { isJson } from '../../../shared/document/parse.ts';
import { inDocumentOrder, type Position, positionsIn, type Spot, shifted } from '../../../shared/document/positions.ts';
import { bisect } from './bisect.ts';
import { readStructure, type Structure } from './structure.ts';

/**
 * XML or JSON as the viewer shows it: a whole text or one page of a message, as received or indented. Offsets are into the
 * text shown; positions are always the message's own.
 */
export interface XmlText extends Layout {
  received: string;
  isJson: boolean;
  positionAt(offset: number): Position;
  /** A position beyond its line or the text gives the nearest offset. */
  offsetOf(position: Position): number;
  structure(): Structure;
}

export interface XmlTextOptions {
  /** Where the text begins in its message, and the path of its first element. */
  start?: Spot;
  indented?: boolean;
}

const BEGINNING: Spot = { line: 1, column: 1, path: '' };

export function createXmlText(xml: string, { start = BEGINNING, indented = false }: XmlTextOptions = {}): XmlText {
  // The editor counts any line end as one character. Lines and columns are the same either way.
  const received = xml.replace(/\r\n?/g, '\n');
  const depth = Math.max(0, start.path.split('/').length - 2);
  const asJson = isJson(received);
  // In JSON, an element that repeats opens an array and an object.
  const layout = indented ? indent(received, asJson ? 2 * depth : depth) : asReceived(received);
  const withinText = positionsIn(received);
  const inMessage = (index: number): Position => shifted(start, withinText(index));
  let structure: Structure | undefined;

  return {
    ...layout,
    received,
    isJson: asJson,
    positionAt: (offset) => inMessage(layout.toReceived(offset)),
    offsetOf(position) {
      const upTo = bisect(received.length + 1, (index) => inDocumentOrder(inMessage(index), position) <= 0);
      return layout.toShown(Math.max(0, upTo - 1));
    },
    structure() {
      structure ??= readStructure(layout.text, start.path);
      return structure;
    },
  };
}
