import type { XmlElement } from '../../../shared/document/element.ts';
import { parseScope, parseXml } from '../../../shared/document/parse.ts';
import type { ReadingContext } from '../../../shared/model/situation.ts';
import { partOfItem } from '../../../shared/publications/registry.ts';
import type { PartContent } from '../../../shared/publications/type.ts';
import type { ExpandedName, UniqueConstraint } from '../../../shared/schema/model.ts';
import { packBlock } from '../../platform/bytes/block.ts';
import { type Fault, MESSAGE_START } from '../../platform/bytes/unreadable.ts';
import { pieceLocator } from '../locate.ts';
import { tagEnd } from '../markup.ts';
import { contentOf, type PieceResult, type RecordContent } from '../piece-result.ts';
import { faultInPiece } from '../well-formed.ts';
import { type RuleInput, runRules } from './run-rules.ts';
import { type RawError, validateBatch } from './validation/batch.ts';
import type { CompiledSchema } from './validation/compiled-schema.ts';
import { NotWellFormed } from './validation/libxml.ts';
import { faultsFrom } from './validation/validate.ts';

/** What is the same for every part of one message. */
export interface MessageSetup {
  context: ReadingContext;
  /** The fingerprint of the schema set. */
  schema: string | undefined;
  root: ExpandedName;
  findingsPerRule: number;
}

export interface Batch extends MessageSetup {
  scope: string;
  /** Where the pieces lie. */
  memory: SharedArrayBuffer;
  starts: number[];
  lengths: number[];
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

function firstSyntaxFault(parts: Buffer[], scope: XmlElement | undefined, error: NotWellFormed): BatchOutcome {
  for (const [piece, part] of parts.entries()) {
    const fault = faultInPiece(part.toString(), true, scope);
    if (fault) return { piece, fault };
  }
  const spot = { ...MESSAGE_START, path: '' };
  return {
    piece: 0,
    fault: { rule: 'xml', message: `The XML from here on is not well-formed: ${error.message}`, spot },
  };
}

function resultOf(
  element: XmlElement,
  { group, locations }: PartContent,
  input: RuleInput,
  keep: boolean,
): PieceResult {
  const { records, locate } = input;
  const versioning = partOfItem(element.name)?.versioning;
  return {
    ...runRules(element, input),
    situationId: group?.id,
    records: versioning ? records.map((record) => versioning.outline(record, locate, keep)) : [],
    placed: records.filter(({ geometry }) => geometry).length,
    refers: records.some(({ refers }) => refers) || undefined,
    predefined: locations,
  };
}

/** Validates a batch of pieces together, and reads them one by one, so that no tree outlives its piece. */
export function readBatch(batch: Batch, schema: CompiledSchema | undefined): BatchOutcome {
  const { context, findingsPerRule, keep } = batch;
  const scope = parseScope(batch.scope);
  const parts = batch.starts.map((start, index) => Buffer.from(batch.memory, start, batch.lengths[index]));
  const first = parts[0] as Buffer;
  let errors: RawError[][];
  try {
    errors = validateBatch(schema, [parseXml(first.toString('utf8', 0, tagEnd(first, 0)), scope) as XmlElement], parts);
  } catch (error) {
    if (error instanceof NotWellFormed) return firstSyntaxFault(parts, scope, error);
    throw error;
  }
  const unique = uniqueConstraints(schema, batch.root);
  const contents: RecordContent[][] = [];
  const results = parts.map((part, index) => {
    const xml = part.toString();
    const element = parseXml(xml, scope) as XmlElement;
    const faults = schema ? faultsFrom(schema, { element, xml }, errors[index] ?? []) : [];
    const content = partOfItem(element.name)?.read(element, { context, forRulesOnly: !keep }) ?? {};
    const records = content.group?.records ?? [];
    const locate = pieceLocator(element, xml);
    if (keep) contents.push(records.map(contentOf));
    return JSON.stringify(
      resultOf(element, content, { context, findingsPerRule, unique, faults, records, locate }, keep),
    );
  });
  return { results, contents, block: keep ? packBlock(Buffer.concat(parts)) : undefined };
}
