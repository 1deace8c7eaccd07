import { tryOr } from '../../base/try-or.ts';
import { BOUNDS, FORMATS, type JsonSchema, matching, newShape, type Shape } from './shape.ts';

type Source = Record<string, unknown>;

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean'];
/** What JSON Schema can demand, and DATEX II's generator never writes. A set that has one is not half checked. */
const BEYOND =
  `allOf anyOf oneOf not if const multipleOf uniqueItems contains prefixItems additionalItems unevaluatedItems
  patternProperties propertyNames minProperties maxProperties dependencies dependentRequired dependentSchemas
  unevaluatedProperties $dynamicRef $recursiveRef`.split(/\s+/);

const isSource = (value: unknown): value is Source =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const fileNameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1).toLowerCase();

/** The drafts differ in what they call this, and the official container refers to either. */
export function definitionsOf(file: unknown): Map<string, unknown> {
  const groups = isSource(file) ? [file.definitions, file.$defs].filter(isSource) : [];
  return new Map(groups.flatMap((group) => Object.entries(group)));
}

function addConstraints(shape: Shape, source: Source): void {
  const { pattern, format, enum: values } = source;
  for (const [keyword, constraint] of Object.entries(BOUNDS)) {
    // In draft 4, an exclusive bound is a flag beside the plain one.
    const bound = source[keyword] === true ? source[keyword.replace('exclusiveM', 'm')] : source[keyword];
    if (typeof bound === 'number') shape.constraints.push(constraint(bound));
  }
  if (typeof pattern === 'string') shape.constraints.push(matching(pattern));
  const form = FORMATS.get(String(format));
  if (form) shape.constraints.push(form);
  if (Array.isArray(values)) shape.values = new Set(values.map(String));
}

/** Compiles a set of JSON Schemas, given by path. Throws what keeps it from being used. */
export function fromJsonSchemas(texts: Record<string, string>): JsonSchema {
  const files = new Map(
    Object.entries(texts).map(([path, text]) => {
      const parsed = JSON.parse(text);
      const isEarlyDraft = /draft-0[3-7]/.test(String(parsed.$schema));
      return [fileNameOf(path), { isEarlyDraft, definitions: definitionsOf(parsed) }];
    }),
  );
  const shapes = new Map<unknown, Shape>();

  function referred(reference: string, from: string): Shape {
    const [, path, name = ''] = /^(.*)#\/(?:\$defs|definitions)\/([^/]+)$/.exec(reference) ?? [];
    const file = path ? fileNameOf(path) : from;
    const source = files.get(file)?.definitions.get(name);
    if (source === undefined) throw new Error(`${from} refers to ${reference}, which the set lacks.`);
    return shapeOf(source, file);
  }

  function shapeOf(source: unknown, file: string): Shape {
    if (source === true) return newShape();
    if (!isSource(source)) throw new Error(`${file} has ${JSON.stringify(source)} where a schema should be.`);
    const known = shapes.get(source);
    if (known) return known;
    const { $ref, type, properties, required, items, minItems, maxItems, additionalProperties } = source;
    const beyond =
      BEYOND.find((keyword) => keyword in source) ??
      (type !== undefined && !TYPES.includes(type as string) ? `the type ${JSON.stringify(type)}` : undefined) ??
      (isSource(additionalProperties) ? 'a schema for additionalProperties' : undefined) ??
      ($ref && (properties || required || items) ? 'members beside $ref' : undefined);
    if (beyond) throw new Error(`${file} uses ${beyond}, which the schemas of DATEX II do not.`);
    const shape = newShape({ type: type as Shape['type'], isClosed: additionalProperties === false });
    if (typeof $ref === 'string') {
      const base = referred($ref, file);
      if (files.get(file)?.isEarlyDraft || base.type === 'object' || base.type === 'array') return base;
      Object.assign(shape, base, { constraints: [...base.constraints] });
    }
    shapes.set(source, shape);
    addConstraints(shape, source);
    if (Array.isArray(required)) shape.required = required.map(String);
    if (typeof minItems === 'number') shape.minItems = minItems;
    if (typeof maxItems === 'number') shape.maxItems = maxItems;
    if (items !== undefined) shape.items = shapeOf(items, file);
    for (const [name, member] of Object.entries(properties ?? {})) shape.members.set(name, shapeOf(member, file));
    return shape;
  }

  function classNamed(name: string): Shape | undefined {
    const file = [...files].find(([, { definitions }]) => definitions.has(name))?.[0];
    return file === undefined ? undefined : referred(`#/$defs/${name}`, file);
  }

  const payload = classNamed('PayloadPublicationG');
  // A profile may lack common types that the standard's container needs.
  return { payload, container: tryOr(() => classNamed('MessageContainer'), undefined) };
}
