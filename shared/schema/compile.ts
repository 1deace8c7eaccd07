import { interned } from '../base/remembering.ts';
import { BUILT_IN_TYPES, type BuiltInType, OTHER_BUILT_IN_TYPES } from './built-in-types.ts';
import { type Facet, facetOf } from './facets.ts';
import { type ExpandedName, expandedName, type SchemaMember, type SchemaModel, type SchemaType } from './model.ts';
import { XSD_NAMESPACE } from './subset.ts';

/** What a text must be. */
export interface ValueType {
  builtInName: string;
  builtIn: BuiltInType;
  /** An enumeration's values. */
  values: Set<string> | undefined;
  facets: Facet[];
}

/** One place in a type's sequence. A wildcard has an empty name, and the namespace that it excludes, if any. */
export interface Particle {
  name: string;
  namespace: string;
  min: number;
  max: number;
  type: CompiledType;
}

export interface AttributeUse {
  name: string;
  value: ValueType;
  required: boolean;
  fixed: string | undefined;
}

/** A type with all that it inherits. */
export interface CompiledType {
  name: string;
  namespace: string;
  base: CompiledType | undefined;
  abstract: boolean;
  /** `xs:anyType`, whose content is judged only where it names a type or a root element. */
  isAny: boolean;
  /** Present where it holds text. With neither this nor particles it is empty. */
  value: ValueType | undefined;
  particles: Particle[];
  /** For each place in the sequence and its end, the first particle from there on that must occur. */
  nextRequired: number[];
  attributes: AttributeUse[];
  requiredAttributes: number;
}

/** A schema set as tables. Its names are interned, like the scanner's, so that they compare by address. */
export interface CompiledSchema {
  model: SchemaModel;
  /** By namespace, then by name. */
  types: Map<string, Map<string, CompiledType>>;
  anyType: CompiledType;
}

/** The set uses something that only a full validator judges, or is faulty. */
class BeyondSubset extends Error {}

export function typeNamed({ types }: CompiledSchema, expanded: ExpandedName | undefined): CompiledType | undefined {
  const end = expanded?.lastIndexOf('}') ?? 0;
  return types.get(expanded?.slice(1, end) ?? '')?.get(expanded?.slice(end + 1) ?? '');
}

export function derivesFrom(type: CompiledType | undefined, ancestor: CompiledType): boolean {
  for (let step = type; step; step = step.base) if (step === ancestor) return true;
  return false;
}

function declare({ types }: Pick<CompiledSchema, 'types'>, namespace: string, name: string): CompiledType {
  const type: CompiledType = {
    name,
    namespace,
    base: undefined,
    abstract: false,
    isAny: false,
    value: undefined,
    particles: [],
    nextRequired: [0],
    attributes: [],
    requiredAttributes: 0,
  };
  types.set(namespace, (types.get(namespace) ?? new Map()).set(name, type));
  return type;
}

function withBuiltIns(model: SchemaModel): CompiledSchema {
  const types: CompiledSchema['types'] = new Map();
  const schema = {
    model,
    types,
    anyType: Object.assign(declare({ types }, XSD_NAMESPACE, 'anyType'), { isAny: true }),
  };
  const known = (name: string): CompiledType | undefined => types.get(XSD_NAMESPACE)?.get(name);
  for (const name of [...BUILT_IN_TYPES.keys(), ...OTHER_BUILT_IN_TYPES]) {
    const builtIn = BUILT_IN_TYPES.get(name) ?? (BUILT_IN_TYPES.get('anySimpleType') as BuiltInType);
    const base = known(builtIn.base ?? 'anySimpleType') ?? schema.anyType;
    const value = { builtInName: name, builtIn, values: undefined, facets: [] };
    Object.assign(declare(schema, XSD_NAMESPACE, name), { base, value });
  }
  return schema;
}

function restricted(base: ValueType, { name, values, facets }: SchemaType): ValueType {
  const { builtInName, builtIn } = base;
  if (values.length && builtIn.space !== 'preserve') throw new BeyondSubset(`an enumeration of xs:${builtInName}`);
  const own = Object.entries(facets).map(([facet, limits]) => {
    const compiled = facetOf(facet, limits, builtInName, builtIn);
    if (!compiled) throw new BeyondSubset(`xs:${facet} in ${name}`);
    return compiled;
  });
  const allowed = values.length ? new Set(values.map(({ value }) => value)) : base.values;
  return { builtInName, builtIn, values: allowed, facets: [...base.facets, ...own] };
}

function fill(schema: CompiledSchema): void {
  const { model } = schema;
  const filled = new Map<SchemaType, boolean>();

  function referred(name: ExpandedName): CompiledType {
    const type = typeNamed(schema, name);
    const isJudged = type && (type.namespace !== XSD_NAMESPACE || type.isAny || BUILT_IN_TYPES.has(type.name));
    if (!isJudged) throw new BeyondSubset(`the type ${name.replace(/^\{.*\}/, '')}`);
    return type;
  }

  function complete(name: ExpandedName): CompiledType {
    const [type, source] = [referred(name), model.types.get(name)];
    if (!source || filled.get(source)) return type;
    if (filled.has(source)) throw new BeyondSubset(`a circle of types through ${source.name}`);
    filled.set(source, false);
    const base = source.base ? complete(source.base) : undefined;
    const particles = [...(base?.particles ?? []), ...source.particles.map(particleOf)];
    const attributes = [...(base?.attributes ?? []), ...source.attributes.map(attributeOf)];
    if (new Set(attributes.map(({ name }) => name)).size < attributes.length) {
      throw new BeyondSubset(`an attribute twice in ${source.name}`);
    }
    if (base?.isAny || (base?.value && particles.length) || (source.simple && !base?.value)) {
      throw new BeyondSubset(`the base of ${source.name}`);
    }
    type.base = base ?? schema.anyType;
    type.abstract = source.abstract;
    type.value = base?.value && (source.simple ? restricted(base.value, source) : base.value);
    type.particles = particles;
    type.nextRequired = [particles.length];
    for (let index = particles.length - 1; index >= 0; index--) {
      type.nextRequired.unshift(particles[index]?.min ? index : (type.nextRequired[0] as number));
    }
    type.attributes = attributes;
    type.requiredAttributes = attributes.filter(({ required }) => required).length;
    filled.set(source, true);
    return type;
  }

  function particleOf({ name, namespace, min, max, type }: SchemaMember): Particle {
    if (!(min <= max && max > 0)) throw new BeyondSubset(`the occurrences of ${name}`);
    const compiled = referred(type);
    return {
      name: interned(name),
      namespace: interned(namespace),
      min,
      max: Math.min(max, 2 ** 30 - 1),
      type: compiled,
    };
  }

  function attributeOf({ name, type, required, fixed }: SchemaMember): AttributeUse {
    const compiled = complete(type);
    const value = compiled.isAny ? complete(expandedName(XSD_NAMESPACE, 'anySimpleType')).value : compiled.value;
    if (!value || (fixed !== undefined && value.builtIn.family !== 'text')) {
      throw new BeyondSubset(`the type of the attribute ${name}`);
    }
    return { name: interned(name), value, required, fixed };
  }

  for (const { namespace, name } of model.types.values()) declare(schema, interned(namespace), name);
  for (const name of model.types.keys()) complete(name);
  for (const { type } of model.roots.values()) referred(type);
}

/** Keys are compared as they are written, among elements that have an id, under one constraint each. */
function checkUnique({ model, types }: CompiledSchema): void {
  const roots = [...model.roots.values()];
  for (const { unique } of roots) {
    const fields = new Map(unique.map(({ name, namespace }) => [expandedName(namespace, name), new Set<string>()]));
    for (const { name, namespace, attributes } of unique) {
      const keys = fields.get(expandedName(namespace, name))?.add(attributes.join());
      if (!attributes.includes('id') || keys?.size !== 1) throw new BeyondSubset(`xs:unique on ${name}`);
    }
  }
  const fieldsByName = Map.groupBy(
    roots.flatMap(({ unique }) => unique),
    ({ name }) => name,
  );
  for (const { particles } of [...types.values()].flatMap((own) => [...own.values()])) {
    for (const { name, type } of particles) {
      const fields = fieldsByName.get(name)?.flatMap(({ attributes }) => attributes);
      if (
        fields &&
        type.attributes.some((use) => fields.includes(use.name) && use.value.builtIn.space !== 'preserve')
      ) {
        throw new BeyondSubset(`a key of ${name} that is no string`);
      }
    }
  }
}

/** The tables for our own validator, or what keeps it from judging this set, in words. */
export function compileSchema(model: SchemaModel): CompiledSchema | { beyond: string } {
  if (model.beyond) return { beyond: model.beyond };
  try {
    const schema = withBuiltIns(model);
    fill(schema);
    checkUnique(schema);
    return schema;
  } catch (error) {
    if (error instanceof BeyondSubset) return { beyond: error.message };
    throw error;
  }
}
