import { serialize } from 'node:v8';
import { readHead } from '../../../shared/datex/head.ts';
import type { XmlElement } from '../../../shared/document/element.ts';
import { parseDocument } from '../../../shared/document/parse.ts';
import { PIECE_NAMES } from '../../../shared/publications/pieces.ts';
import { PARTS } from '../../../shared/publications/registry.ts';
import { type CompiledSchema, compileSchema } from '../../../shared/schema/compile.ts';
import { readSchemaModel, type SchemaModel } from '../../../shared/schema/model.ts';
import { NamespaceSlips } from '../../../shared/schema/namespace-slips.ts';
import type { SchemaSet } from '../../reference/schemas/schema-source.ts';
import type { WholeResult } from '../fallback/validate-whole.ts';
import { type CompiledJson, checkJsonSkeleton, compileForJson } from '../json/validation.ts';
import { type Skeleton, skeletonLocator } from '../skeleton.ts';
import { LONGEST_RUN, STAND_INS } from '../splitter.ts';
import { type Batch, type MessageSetup, readBatch, uniqueConstraints } from './read-batch.ts';
import { runRules } from './run-rules.ts';
import { type SkeletonResult, validateSkeleton } from './validate-skeleton.ts';

export type SchemaSetSource = (fingerprint: string) => Promise<SchemaSet>;

/** A message is validated in pieces, so a bound on how many there are would go unchecked. */
function boundedPiece({ types }: SchemaModel): string | undefined {
  const isBounded = ({ min, max }: { min: number; max: number }, beyond: number): boolean =>
    min > beyond || (max >= beyond && Number.isFinite(max));
  const members = [...types.values()].flatMap(({ particles }) => particles);
  const member = members.find((one) => isBounded(one, PIECE_NAMES.has(one.name) ? STAND_INS : LONGEST_RUN));
  return member && `a bound on the number of <${member.name}>`;
}

function compile({ files }: SchemaSet): CompiledSchema | { beyond: string } {
  const model = readSchemaModel(Object.values(files));
  model.beyond ??= boundedPiece(model);
  return compileSchema(model);
}

/** Validates, reads and judges the parts of messages, on whichever thread makes it. */
export function createPieceChecker(schemaSet: SchemaSetSource) {
  const compilations = new Map<string, Promise<ReturnType<typeof compile>>>();

  function compiled(fingerprint: string): Promise<ReturnType<typeof compile>> {
    const compilation = compilations.get(fingerprint) ?? schemaSet(fingerprint).then(compile);
    compilations.set(fingerprint, compilation);
    return compilation;
  }

  async function schemaOf({ schema, isJson }: MessageSetup): Promise<CompiledSchema | undefined> {
    const compilation = schema === undefined || isJson ? undefined : await compiled(schema);
    return compilation && 'model' in compilation ? compilation : undefined;
  }

  const forJson = new Map<string, Promise<CompiledJson>>();

  async function jsonSchemaOf({ schema, isJson }: MessageSetup): Promise<CompiledJson> {
    if (schema === undefined || !isJson) return {};
    if (!forJson.has(schema)) forJson.set(schema, schemaSet(schema).then(compileForJson));
    return forJson.get(schema) as Promise<CompiledJson>;
  }

  return {
    /** What keeps our own validator from judging with this set, if anything does. */
    async beyondSubset(fingerprint: string): Promise<string | undefined> {
      const compilation = await compiled(fingerprint);
      return 'beyond' in compilation ? compilation.beyond : undefined;
    },

    /** A `BatchOutcome`, serialised. It waits for its turn, and as objects it would burden the garbage collector. */
    readBatch: async (batch: Batch): Promise<Uint8Array> =>
      serialize(readBatch(batch, await schemaOf(batch), (await jsonSchemaOf(batch)).schema)),

    /** The skeleton must be well-formed, and hold DATEX II. */
    async checkSkeleton(skeleton: Skeleton, setup: MessageSetup): Promise<SkeletonResult> {
      if (setup.isJson) return checkJsonSkeleton(skeleton, setup, await jsonSchemaOf(setup));
      const schema = await schemaOf(setup);
      const { context, findingsPerRule, meantNamespaces } = setup;
      const root = readHead(parseDocument(skeleton.text) as XmlElement, context, PARTS).root as XmlElement;
      const slips = meantNamespaces && new NamespaceSlips(meantNamespaces);
      const { validation, coverage = 'nothing' } = schema
        ? validateSkeleton(schema, root, { maxFaults: findingsPerRule, slips })
        : {};
      const unique = uniqueConstraints(schema, setup.root);
      const locate = skeletonLocator(skeleton);
      const awaitsFallback = setup.schema !== undefined && !schema;
      const input = { context, findingsPerRule, unique, locate, validation, awaitsFallback, records: [] };
      return { ...runRules(root, input), coverage };
    },

    async validateWhole(text: Uint8Array, setup: MessageSetup): Promise<WholeResult> {
      const { validateWhole } = await import('../fallback/validate-whole.ts');
      return validateWhole(await schemaSet(setup.schema as string), text, setup);
    },
  };
}

export type PieceChecker = ReturnType<typeof createPieceChecker>;
