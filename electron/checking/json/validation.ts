import { quoted } from '../../../shared/base/wording.ts';
import type { XmlElement } from '../../../shared/document/element.ts';
import { type JsonNode, type JsonScan, scanJson } from '../../../shared/document/json/scan.ts';
import { documentOf, elementAt } from '../../../shared/document/json/tree.ts';
import { fromJsonSchemas } from '../../../shared/schema/json/from-json-schemas.ts';
import { fromXsds } from '../../../shared/schema/json/from-xsds.ts';
import type { JsonSchema, Shape } from '../../../shared/schema/json/shape.ts';
import { JsonValidator } from '../../../shared/schema/json/validate.ts';
import type { Validation } from '../../../shared/schema/validate.ts';
import type { SchemaSet } from '../../reference/schemas/schema-source.ts';
import { MOST_LISTED } from '../finding-log.ts';
import { type Skeleton, skeletonLocator } from '../skeleton.ts';
import type { MessageSetup } from '../worker/read-batch.ts';
import { runRules } from '../worker/run-rules.ts';
import type { SkeletonResult } from '../worker/validate-skeleton.ts';

export type CompiledJson = { schema?: JsonSchema; unusable?: string };

export function compileForJson({ files }: SchemaSet): CompiledJson {
  try {
    const isJson = Object.keys(files).some((path) => /\.json$/i.test(path));
    return { schema: isJson ? fromJsonSchemas(files) : fromXsds(Object.values(files)) };
  } catch (error) {
    return { unusable: (error as Error).message };
  }
}

/** Gathers faults at JSON values as faults at the elements that were made of them. */
class Faults {
  readonly result: Validation = { faults: [], faulty: new Set(), omitted: 0, national: 0, ids: [], slips: undefined };
  readonly #top: XmlElement;
  readonly #maxFaults: number;
  readonly #groups = new Map<string, number>();

  constructor(top: XmlElement, { repeated }: JsonScan, maxFaults: number) {
    this.#top = top;
    this.#maxFaults = maxFaults;
    for (const member of repeated.slice(0, maxFaults)) {
      const message = `The member ${quoted(member.name)} stands twice in one object, and most programs keep only the last. Write it once, as an array if it repeats.`;
      this.result.faults.push({ element: this.#at(member), message, isRepeat: false, rule: 'json' });
    }
  }

  /** A member that is no element in XML, such as `idG`, gets one for its place. */
  #at({ start, end, name }: JsonNode): XmlElement {
    const element = elementAt(this.#top, start);
    this.result.faulty?.add(element);
    if (element.start === start) return element;
    return { ...element, start, end, ...(name && { name: name.slice(0, 200), parent: element }) };
  }

  readonly add = (node: JsonNode, explain: () => string, group?: string): void => {
    const { result } = this;
    const count = group === undefined ? 0 : (this.#groups.get(group) ?? 0) + 1;
    if (group !== undefined) this.#groups.set(group, count);
    if (count <= MOST_LISTED && result.faults.length < this.#maxFaults) {
      result.faults.push({ element: this.#at(node), message: explain(), isRepeat: false, group });
    } else if (group === undefined) result.omitted++;
    else result.omittedByGroup = { ...result.omittedByGroup, [group]: (result.omittedByGroup?.[group] ?? 0) + 1 };
  };
}

/** What the schema says of the object at which a scope ends. */
function shapeIn(scope: string, schema: JsonSchema): Shape | undefined {
  let found: Shape | undefined;
  const isStandIn = (node: JsonNode, shape: Shape): boolean => {
    if (node.valueStart === scope.length - 1) found = shape;
    return found !== undefined;
  };
  new JsonValidator({ fault: () => {}, isStandIn }).validateMessage(scanJson(scope).root as JsonNode, schema);
  return found;
}

/** Without a schema, it finds only what is wrong in any JSON. */
export function jsonPieceValidator(
  schema: JsonSchema | undefined,
  scope: string,
  maxFaults: number,
): (piece: XmlElement, json: JsonScan) => Validation {
  const shape = schema && shapeIn(scope, schema);
  return (piece, json) => {
    const faults = new Faults(piece, json, maxFaults);
    if (shape) new JsonValidator({ fault: faults.add }).validate(json.root as JsonNode, shape, piece.name);
    return faults.result;
  };
}

/** The skeleton must be well-formed. */
export function checkJsonSkeleton(
  skeleton: Skeleton,
  { context, findingsPerRule }: MessageSetup,
  { schema, unusable }: CompiledJson,
): SkeletonResult {
  const json = scanJson(skeleton.text);
  const document = documentOf(json.root as JsonNode);
  const faults = new Faults(document, json, findingsPerRule);
  const standIns = new Set(skeleton.standIns);
  const validator = new JsonValidator({ fault: faults.add, isStandIn: ({ valueStart }) => standIns.has(valueStart) });
  if (schema) validator.validateMessage(json.root as JsonNode, schema);
  const input = { context, findingsPerRule, unique: new Map(), awaitsFallback: false, records: [] };
  const result = runRules(document, { ...input, validation: faults.result, locate: skeletonLocator(skeleton) });
  return { ...result, coverage: validator.coverage, unusable };
}
