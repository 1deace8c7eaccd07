import type { XmlElement } from '../../../shared/document/element.ts';
import { parseScope } from '../../../shared/document/parse.ts';
import type { Locate, ReadingContext } from '../../../shared/model/situation.ts';
import type { PublicationDefaults } from '../../../shared/publications/items/defaults.ts';
import { partOfItem } from '../../../shared/publications/registry.ts';
import type { PartContent } from '../../../shared/publications/type.ts';
import { type CompiledSchema, typeNamed } from '../../../shared/schema/compile.ts';
import type { JsonSchema } from '../../../shared/schema/json/shape.ts';
import type { ExpandedName, UniqueConstraint } from '../../../shared/schema/model.ts';
import { NamespaceSlips } from '../../../shared/schema/namespace-slips.ts';
import { declaredType, isOpenContent, memberOf } from '../../../shared/schema/typing.ts';
import { type Validation, Validator } from '../../../shared/schema/validate.ts';
import { packBlock } from '../../platform/bytes/block.ts';
import type { Fault } from '../../platform/bytes/unreadable.ts';
import { type ItemContent, outlineItems } from '../item-content.ts';
import { jsonPieceValidator } from '../json/validation.ts';
import { contentOf, type PieceResult, type RecordContent } from '../piece-result.ts';
import { type ScanLimits, scanPieceBytes } from '../well-formed.ts';
import { type RuleInput, runRules } from './run-rules.ts';

/** What is the same for every part of one message. */
export interface MessageSetup {
  context: ReadingContext;
  /** Only statuses depend on these. */
  defaults?: PublicationDefaults;
  /** The fingerprint of the schema set. */
  schema: string | undefined;
  isJson?: true;
  root: ExpandedName;
  /** For each namespace that the head lacks or gets nearly right, the one meant. */
  meantNamespaces?: Record<string, string>;
  findingsPerRule: number;
  limits: ScanLimits;
}

/** Only a batch of one piece is larger. */
export const BATCH_BYTES = 256 * 1024;

export interface Batch extends MessageSetup {
  scope: string;
  /** Where the pieces lie. */
  memory: SharedArrayBuffer;
  starts: number[];
  lengths: number[];
  /** The store will keep these pieces, so their records' contents are wanted too. */
  keep: boolean;
  /** The store will take what the pieces give to the layers. */
  withItems: boolean;
}

export const bytesIn = ({ lengths }: Batch): number => lengths.reduce((sum, length) => sum + length, 0);

export interface ReadBatch {
  /** A `PieceResult` as JSON for each piece, which crosses threads faster than objects do. */
  results: string[];
  contents: RecordContent[][];
  itemContents: ItemContent[][];
  block?: Uint8Array;
}

export type BatchOutcome = ReadBatch | { piece: number; fault: Fault };

export function uniqueConstraints(
  schema: CompiledSchema | undefined,
  root: ExpandedName,
): Map<string, UniqueConstraint[]> {
  return Map.groupBy(schema?.model.roots.get(root)?.unique ?? [], ({ name }) => name);
}

function resultOf(
  element: XmlElement,
  { group, locations }: PartContent,
  input: RuleInput,
  keep: boolean,
): PieceResult {
  const { records, locate } = input;
  const versioning = partOfItem(element.name)?.versioning;
  const { findings, omitted, keys, national, slips, strays } = runRules(element, input);
  return {
    findings,
    omitted,
    keys,
    national,
    slips,
    strays,
    situationId: group?.id,
    records: versioning ? records.map((record) => versioning.outline(record, locate, keep)) : [],
    placed: records.filter(({ geometry }) => geometry).length,
    refers: records.some(({ refers }) => refers) || undefined,
    predefined: locations,
    items: undefined,
  };
}

/** The pieces of a batch have one name and scope, so the first tells the type of all in its namespace. */
function pieceValidator(schema: CompiledSchema, first: XmlElement, batch: Batch): (piece: XmlElement) => Validation {
  const { findingsPerRule: maxFaults, meantNamespaces } = batch;
  const isOpen = isOpenContent(schema, first, meantNamespaces);
  const type = isOpen ? undefined : typeNamed(schema, declaredType(schema.model, first, meantNamespaces));
  const namespace = isOpen ? first.namespace : memberOf(schema.model, first, meantNamespaces)?.namespace;
  return (piece) => {
    if (piece.namespace !== first.namespace) return pieceValidator(schema, piece, batch)(piece);
    const slips = meantNamespaces && new NamespaceSlips(meantNamespaces);
    const validator = new Validator(schema, { maxFaults, slips });
    validator.validate(piece, type, piece.namespace !== namespace);
    return validator.result;
  };
}

const reused = Buffer.allocUnsafeSlow(BATCH_BYTES);

/** The pieces side by side, valid until the next call. Shared memory is slow to copy from, except by `fill`. */
function copyOf(batch: Batch): { all: Buffer; parts: Buffer[] } {
  const { memory, starts, lengths } = batch;
  const total = bytesIn(batch);
  if (total > BATCH_BYTES) {
    const all = Buffer.from(memory, starts[0], total);
    return { all, parts: [all] };
  }
  const all = reused.subarray(0, total);
  let end = 0;
  const parts = lengths.map((length, index) => {
    end += length;
    return all.subarray(end - length, end).fill(new Uint8Array(memory, starts[index], length));
  });
  return { all, parts };
}

/** Takes pieces one by one, so that no tree outlives its piece. */
export function readBatch(batch: Batch, schema: CompiledSchema | undefined, jsonSchema?: JsonSchema): BatchOutcome {
  const { context, defaults, findingsPerRule, keep, withItems, limits } = batch;
  const scope = parseScope(batch.scope);
  const { all, parts } = copyOf(batch);
  const unique = uniqueConstraints(schema, batch.root);
  const awaitsFallback = batch.schema !== undefined && !schema && !batch.isJson;
  const validateJson = batch.isJson && jsonPieceValidator(jsonSchema, batch.scope, findingsPerRule);
  const contents: RecordContent[][] = [];
  const itemContents: ItemContent[][] = [];
  const results: string[] = [];
  const batchGroups = new Map<string, number>();
  let validate: ((piece: XmlElement) => Validation) | undefined;
  for (const [piece, part] of parts.entries()) {
    const scanned = scanPieceBytes(part, scope, limits);
    if (scanned.fault) return { piece, fault: scanned.fault };
    const element = scanned.root as XmlElement;
    validate ??= schema && pieceValidator(schema, element, batch);
    const validation = scanned.json ? validateJson?.(element, scanned.json) : validate?.(element);
    const content = partOfItem(element.name)?.read(element, { context, defaults, forRulesOnly: !keep }) ?? {};
    const records = content.group?.records ?? [];
    const locate = scanned.locate as Locate;
    if (keep) contents.push(records.map(contentOf));
    // A table's row is cached, and may come again without the rows before it.
    const groups = content.descriptions ? new Map<string, number>() : batchGroups;
    const items = content.group ? undefined : { content, publicationTime: defaults?.publicationTime, groups };
    const input = { items, context, findingsPerRule, unique, validation, awaitsFallback, records, locate };
    const result = resultOf(element, content, input, keep);
    if (withItems) itemContents.push([]);
    if (items) result.items = outlineItems(element, content, locate, itemContents.at(-1));
    results.push(JSON.stringify(result));
  }
  return { results, contents, itemContents, block: keep ? packBlock(all) : undefined };
}
