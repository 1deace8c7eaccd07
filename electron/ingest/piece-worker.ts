import { type MessagePort, parentPort } from 'node:worker_threads';
import { readHead } from '../../shared/reading/head.ts';
import type { XmlElement } from '../../shared/xml/element.ts';
import { parseXml } from '../../shared/xml/parse.ts';
import { connect } from '../threads/calls.ts';
import { judge } from './judge.ts';
import type { Judged } from './piece-result.ts';
import { type Batch, type BatchOutcome, type MessageSetting, readBatch, uniqueConstraints } from './read-batch.ts';
import type { SchemaSet } from './schema-source.ts';
import { type Skeleton, skeletonLocator } from './skeleton.ts';
import { type CompiledSchema, compileSchema } from './validation/compiled-schema.ts';
import { type Coverage, validateSkeleton } from './validation/validate-root.ts';

export type PieceWorkerHost = { schemaSet(fingerprint: string): Promise<SchemaSet> };

const schemas = new Map<string, Promise<CompiledSchema>>();

function compiled(fingerprint: string | undefined): Promise<CompiledSchema> | undefined {
  if (fingerprint === undefined) return undefined;
  if (!schemas.has(fingerprint)) schemas.set(fingerprint, host.call('schemaSet', fingerprint).then(compileSchema));
  return schemas.get(fingerprint);
}

const methods = {
  /** Rejects with the reason where the set is no usable schema. */
  async prepare(fingerprint: string | undefined): Promise<void> {
    await compiled(fingerprint);
  },

  async readBatch(batch: Batch): Promise<BatchOutcome> {
    return readBatch(batch, await compiled(batch.schema));
  },

  /** The skeleton must be well-formed, and hold DATEX II. */
  async judgeSkeleton(skeleton: Skeleton, setting: MessageSetting): Promise<Judged & { coverage: Coverage }> {
    const schema = await compiled(setting.schema);
    const { context } = setting;
    const root = readHead(parseXml(skeleton.text) as XmlElement, context).root as XmlElement;
    const { faults = [], coverage = 'nothing' } = schema ? validateSkeleton(schema, root, skeleton.text) : {};
    const unique = uniqueConstraints(schema, setting.root);
    return { ...judge(root, { context, unique, locate: skeletonLocator(skeleton), faults, records: [] }), coverage };
  },
};

export type PieceWorker = typeof methods;

const host = connect<PieceWorkerHost>(parentPort as MessagePort, methods);
