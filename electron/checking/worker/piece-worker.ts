import { type MessagePort, parentPort } from 'node:worker_threads';
import { readHead } from '../../../shared/datex/head.ts';
import type { XmlElement } from '../../../shared/document/element.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { PARTS } from '../../../shared/publications/registry.ts';
import { connect } from '../../platform/threads/calls.ts';
import type { SchemaSet } from '../../reference/schemas/schema-source.ts';
import type { RuleResult } from '../piece-result.ts';
import { type Skeleton, skeletonLocator } from '../skeleton.ts';
import type { SchemaCoverage } from '../verdict.ts';
import { type Batch, type BatchOutcome, type MessageSetup, readBatch, uniqueConstraints } from './read-batch.ts';
import { runRules } from './run-rules.ts';
import { type CompiledSchema, compileSchema } from './validation/compiled-schema.ts';
import { validateSkeleton } from './validation/validate-root.ts';

export type PieceWorkerHost = { schemaSet(fingerprint: string): Promise<SchemaSet> };

interface Compilation {
  schema?: CompiledSchema;
  /** Why the set is no usable schema. */
  unusable?: string;
}

const compilations = new Map<string | undefined, Promise<Compilation>>([[undefined, Promise.resolve({})]]);

async function compile(fingerprint: string): Promise<Compilation> {
  const set = await host.call('schemaSet', fingerprint);
  try {
    return { schema: compileSchema(set) };
  } catch (error) {
    return { unusable: (error as Error).message };
  }
}

function compiled(fingerprint: string | undefined): Promise<Compilation> {
  const compilation = compilations.get(fingerprint) ?? compile(fingerprint as string);
  compilations.set(fingerprint, compilation);
  return compilation;
}

const methods = {
  /** Calling it is what starts the thread. */
  start: (): void => {},

  readBatch: async (batch: Batch): Promise<BatchOutcome> => readBatch(batch, (await compiled(batch.schema)).schema),

  /** The skeleton must be well-formed, and hold DATEX II. */
  async checkSkeleton(skeleton: Skeleton, setup: MessageSetup): Promise<RuleResult & SchemaCoverage> {
    const { schema, unusable } = await compiled(setup.schema);
    const { context, findingsPerRule } = setup;
    const root = readHead(parseXml(skeleton.text) as XmlElement, context, PARTS).root as XmlElement;
    const { faults = [], coverage = 'nothing' } = schema ? validateSkeleton(schema, root, skeleton.text) : {};
    const unique = uniqueConstraints(schema, setup.root);
    return {
      ...runRules(root, { context, findingsPerRule, unique, locate: skeletonLocator(skeleton), faults, records: [] }),
      coverage,
      unusable,
    };
  },
};

export type PieceWorker = typeof methods;

const host = connect<PieceWorkerHost>(parentPort as MessagePort, methods);
