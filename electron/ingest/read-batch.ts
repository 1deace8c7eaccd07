import { readPredefinedLocations } from '../../shared/locations/predefined.ts';
import type { Locate, ReadingContext } from '../../shared/model/situation.ts';
import { outlineOf } from '../../shared/reading/outline.ts';
import { readSituation } from '../../shared/reading/situation.ts';
import type { ExpandedName, UniqueConstraint } from '../../shared/schema/model.ts';
import { pathOf, type XmlElement } from '../../shared/xml/element.ts';
import { parseScope, parseXml } from '../../shared/xml/parse.ts';
import { positionsIn } from '../../shared/xml/positions.ts';
import { packBlock } from '../store/block.ts';
import { judge } from './judge.ts';
import { contentOf, type PieceResult, type RecordContent } from './piece-result.ts';
import { type Fault, MESSAGE_START } from './unreadable.ts';
import type { CompiledSchema } from './validation/compiled-schema.ts';
import { NotWellFormed } from './validation/libxml.ts';
import { type Fragment, findSchemaFaults, type SchemaFault } from './validation/validate.ts';
import { faultInPiece } from './well-formed.ts';

/** What is the same for every part of one message. */
export interface MessageSetting {
  context: ReadingContext;
  /** The fingerprint of the schema set. */
  schema: string | undefined;
  root: ExpandedName;
}

export interface Batch extends MessageSetting {
  scope: string;
  /** The pieces, one after another, and where each ends. */
  bytes: Uint8Array;
  ends: number[];
  /** The store will keep these pieces, so their records' contents are wanted too. */
  keep: boolean;
}

export interface ReadBatch {
  /** A `PieceResult` as JSON for each piece, which crosses threads faster than objects do. */
  results: string[];
  contents: RecordContent[][];
  block?: Uint8Array;
}

export type BatchOutcome = ReadBatch | { piece: number; fault: Fault };

export function uniqueConstraints(
  schema: CompiledSchema | undefined,
  root: ExpandedName,
): Map<string, UniqueConstraint> {
  return new Map(schema?.model.roots.get(root)?.unique.map((constraint) => [constraint.name, constraint]));
}

function pieceOf(element: XmlElement, scope: XmlElement | undefined): XmlElement {
  return element.parent && element.parent !== scope ? pieceOf(element.parent, scope) : element;
}

function firstSyntaxFault(fragments: Fragment[], scope: XmlElement | undefined, error: NotWellFormed): BatchOutcome {
  for (const [piece, { xml }] of fragments.entries()) {
    const fault = faultInPiece(xml, true, scope);
    if (fault) return { piece, fault };
  }
  const spot = { ...MESSAGE_START, path: '' };
  return {
    piece: 0,
    fault: { rule: 'xml', message: `The XML from here on is not well-formed: ${error.message}`, spot },
  };
}

/** Validates and reads a batch of pieces. */
export function readBatch(batch: Batch, schema: CompiledSchema | undefined): BatchOutcome {
  const { context, ends, keep } = batch;
  const bytes = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.length);
  const scope = parseScope(batch.scope);
  const fragments = ends.map((end, index): Fragment => {
    const xml = bytes.toString('utf8', ends[index - 1] ?? 0, end);
    const element = parseXml(xml, scope) as XmlElement;
    // All of the piece must reach libxml2, also where a fault made its element seem to end early.
    element.end = xml.length;
    return { element, xml };
  });
  let faults: Map<XmlElement, SchemaFault[]>;
  try {
    faults = Map.groupBy(findSchemaFaults(schema, fragments), ({ element }) => pieceOf(element, scope));
  } catch (error) {
    if (error instanceof NotWellFormed) return firstSyntaxFault(fragments, scope, error);
    throw error;
  }
  const unique = uniqueConstraints(schema, batch.root);
  const contents: RecordContent[][] = [];
  const results = fragments.map(({ element, xml }) => {
    const positionOf = positionsIn(xml);
    const locate: Locate = (inner) => {
      const { line, column } = positionOf(inner.start);
      return { line, column, path: pathOf(inner, element) };
    };
    const isSituation = element.name === 'situation';
    const records = isSituation ? readSituation(element, context) : [];
    if (keep) contents.push(records.map(contentOf));
    const result: PieceResult = {
      ...judge(element, { context, unique, locate, faults: faults.get(element) ?? [], records }),
      situationId: isSituation ? (records[0]?.summary.situationId ?? element.attributes.id?.trim() ?? '') : undefined,
      records: records.map((record) => outlineOf(record, locate)),
      placed: records.filter(({ geometry }) => geometry).length,
      refers: records.some(({ refers }) => refers) || undefined,
      predefined: element.name.startsWith('predefinedLocation') ? readPredefinedLocations(element, context) : undefined,
    };
    return JSON.stringify(result);
  });
  return { results, contents, block: keep ? packBlock(bytes) : undefined };
}
