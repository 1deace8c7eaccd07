import { capitalised } from '../../base/wording.ts';
import { localName } from '../../document/element.ts';
import { BUILT_IN_TYPES } from '../built-in-types.ts';
import {
  type ExpandedName,
  expandedName,
  lineage,
  readSchemaModel,
  type SchemaMember,
  type SchemaType,
} from '../model.ts';
import { BOUNDS, type Constraint, FORMATS, type JsonSchema, matching, newShape, type Shape } from './shape.ts';

const FACETS: Record<string, string> = {
  minInclusive: 'minimum',
  maxInclusive: 'maximum',
  minExclusive: 'exclusiveMinimum',
  maxExclusive: 'exclusiveMaximum',
  minLength: 'minLength',
  maxLength: 'maxLength',
};
const GENERATED = /^(id|version|modelBaseVersion|(extension|profile)(Name|Version))$/;

const TEXTS: Record<string, Constraint | undefined> = {
  dateTime: FORMATS.get('date-time'),
  date: FORMATS.get('date'),
  duration: FORMATS.get('duration'),
  time: { test: (text) => Boolean(BUILT_IN_TYPES.get('time')?.test?.(text)), demand: 'be a time such as 08:00:00' },
  language: matching('^[a-z]{2}$', 'be a language code of two small letters, such as en'),
  base64Binary: matching('^[A-Za-z0-9+/]+={0,2}$', 'be Base64'),
};

function builtIn(name: string): Shape {
  const least = { nonNegativeInteger: 0, positiveInteger: 1 }[name];
  if (/^(int|long|short|.*[iI]nteger)$/.test(name)) {
    return newShape({
      type: 'integer',
      constraints: least === undefined ? [] : [BOUNDS.minimum?.(least) ?? []].flat(),
    });
  }
  if (/^(float|double|decimal)$/.test(name)) return newShape({ type: 'number' });
  if (name === 'anyType') return newShape();
  return newShape({ type: name === 'boolean' ? 'boolean' : 'string', constraints: [TEXTS[name] ?? []].flat() });
}

const object = (members: Record<string, Shape>, required: string[]): Shape =>
  newShape({ type: 'object', isClosed: true, members: new Map(Object.entries(members)), required });

const STRING = builtIn('string');
const MULTILINGUAL = object(
  {
    values: newShape({
      type: 'array',
      items: object({ lang: builtIn('language'), value: STRING }, ['lang', 'value']),
    }),
  },
  [],
);

function prefixesIn(xsds: string[]): Map<string, string> {
  const declarations = xsds.flatMap((xsd) => [...xsd.matchAll(/xmlns:(\w+)\s*=\s*["']([^"']+)/g)]);
  return new Map(declarations.map(([, prefix = '', namespace = '']) => [namespace, prefix]));
}

/** What the official generator's JSON Schemas say of the model from which these XSDs were made. May throw. */
export function fromXsds(xsds: string[]): JsonSchema {
  const model = readSchemaModel(xsds);
  if (model.beyond) throw new Error(`It has ${model.beyond}, so it cannot judge JSON. Import its JSON Schemas.`);
  const prefixes = prefixesIn(xsds);
  const nameOf = ({ namespace, name }: SchemaType): ExpandedName => expandedName(namespace, name);
  const subtypes = Map.groupBy(model.types.values(), ({ base }) => base);
  const classes = new Map<SchemaType, Shape>();
  const shapes = new Map<ExpandedName, Shape>();

  const familyOf = (type: SchemaType): SchemaType[] => [
    type,
    ...(subtypes.get(nameOf(type)) ?? []).filter(({ name }) => !name.startsWith('_')).flatMap(familyOf),
  ];

  function simple(types: SchemaType[]): Shape {
    const shape = builtIn(localName(types[0]?.base ?? 'string'));
    for (const { facets, values } of types) {
      for (const [facet, [bound = ''] = []] of Object.entries(facets)) {
        const constraint = facet === 'pattern' ? matching(bound) : BOUNDS[FACETS[facet] ?? '']?.(Number(bound));
        if (constraint) shape.constraints.push(constraint);
      }
      if (values.length)
        shape.values = new Set(values.map(({ value }) => (value === '_extended' ? 'extendedG' : value)));
    }
    const extended = types.at(-1)?.attributes[0];
    // The generator gives this one type no pattern.
    if (types.at(-1)?.name === 'TimeZone' && types.at(-1)?.namespace.endsWith('/facilities')) shape.constraints.pop();
    if (!shape.values || types.at(-1)?.name.endsWith('ExtensionType')) return shape;
    return object({ value: shape, extendedValueG: extended ? shapeOf(extended.type) : STRING }, ['value']);
  }

  function memberName({ name }: SchemaMember, owner: SchemaType, isAttribute: boolean): string {
    if (isAttribute) return GENERATED.test(name) ? `${name}G` : name;
    if (/^_.*ExtensionType$/.test(owner.name)) return capitalised(name);
    if (!/^_.*Extension$/.test(name)) return name;
    return `${prefixes.get(owner.namespace)}${capitalised(name.slice(1))}G`;
  }

  function addMembers(shape: Shape, owner: SchemaType, kind: 'elements' | 'attributes'): void {
    for (const member of owner[kind]) {
      const name = memberName(member, owner, kind === 'attributes');
      const { min: minItems, max: maxItems } = member;
      const items = shapeOf(member.type);
      shape.members.set(name, member.repeats ? newShape({ type: 'array', items, minItems, maxItems }) : items);
      // The container's published JSON Schemas are older, and give an extension no prefix.
      if (/^(con|ex|inf|cis)[A-Z]\w+ExtensionG$/.test(name)) shape.members.set(`${member.name.slice(1)}G`, items);
      if (member.required) shape.required.push(name);
    }
  }

  function classOf(type: SchemaType): Shape {
    const known = classes.get(type);
    if (known) return known;
    // The generator leaves its own helper types open: extensions, references and indexed values.
    const shape = newShape({ type: 'object', isClosed: !/^_|^(Versioned)?Reference$/.test(type.name) });
    classes.set(type, shape);
    for (const owner of lineage(model, nameOf(type))) {
      addMembers(shape, owner, 'elements');
      addMembers(shape, owner, 'attributes');
    }
    return shape;
  }

  function shapeOf(name: ExpandedName): Shape {
    const known = shapes.get(name);
    if (known) return known;
    const types = lineage(model, name);
    const type = types.at(-1);
    if (type?.name === 'MultilingualString') return MULTILINGUAL;
    if (!type || types[0]?.simple) {
      const shape = type ? simple(types) : builtIn(localName(name));
      shapes.set(name, shape);
      return shape;
    }
    const family = familyOf(type);
    if ((family.length === 1 && !type.abstract) || /^(Versioned)?Reference$/.test(type.name)) return classOf(type);
    const wrapper = object({}, []);
    shapes.set(name, wrapper);
    for (const one of family.filter(({ abstract }) => !abstract)) {
      wrapper.members.set(`${prefixes.get(one.namespace)}${one.name}`, classOf(one));
    }
    return wrapper;
  }

  function classNamed(name: string): Shape | undefined {
    const type = model.types.values().find((one) => one.name === name);
    return type && shapeOf(nameOf(type));
  }

  const [payload, container] = [classNamed('PayloadPublication'), classNamed('MessageContainer')];
  // What says which model a message follows stands beside the publication, and nowhere else.
  const outer = [...(payload?.members.values() ?? []), container, container?.members.get('exchangeInformation')];
  for (const shape of outer.filter((one) => one !== undefined)) {
    for (const name of shape.members.keys().filter((one) => /^(modelBase|extension|profile)\w+G$/.test(one))) {
      payload?.members.set(name, STRING);
      shape.members.delete(name);
    }
    shape.required = shape.required.filter((name) => shape.members.has(name));
  }
  payload?.members.set('versionG', STRING);
  payload?.required.push('modelBaseVersionG');
  return { payload, container };
}
