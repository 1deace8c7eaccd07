import { child, children, localName, namespaceOf, textOf, type XmlElement } from '../document/element.ts';
import { parseXml } from '../document/parse.ts';
import { scanXml } from '../document/scan.ts';
import { beyondSubset, FACETS, XSD_NAMESPACE } from './subset.ts';

/** A name with its namespace, as `{namespace}name`. */
export type ExpandedName = string;

export interface SchemaMember {
  name: string;
  namespace: string;
  type: ExpandedName;
  required: boolean;
  repeats: boolean;
  min: number;
  max: number;
  fixed?: string;
  definition?: string;
}

export interface SchemaType {
  /** A type without a name of its own is called after its element, with a `~` and a number. */
  name: string;
  namespace: string;
  anonymous: boolean;
  abstract: boolean;
  simple: boolean;
  base?: ExpandedName;
  /** Its own, without those of its base. */
  elements: SchemaMember[];
  /** The same with its wildcards, which have an empty name, and the namespace that they exclude. */
  particles: SchemaMember[];
  attributes: SchemaMember[];
  facets: Record<string, string[]>;
  values: { value: string; definition?: string }[];
  definition?: string;
}

/** An `xs:unique` of the form that DATEX II uses: all descendants of one name, keyed by attributes. */
export interface UniqueConstraint {
  name: string;
  namespace: string;
  attributes: string[];
}

export interface SchemaModel {
  types: Map<ExpandedName, SchemaType>;
  roots: Map<ExpandedName, SchemaMember & { unique: UniqueConstraint[] }>;
  /** The first construct that our own validator does not judge. The model may then lack what the schema says. */
  beyond?: string;
}

export const expandedName = (namespace: string, name: string): ExpandedName => `{${namespace}}${name}`;

/** Expands a prefixed name with the declarations in force at an element. */
export function expand(element: XmlElement, qualifiedName: string = element.qualifiedName): ExpandedName {
  return expandedName(namespaceOf(element, qualifiedName), localName(qualifiedName));
}

const definitionOf = (element: XmlElement): string | undefined => textOf(element, 'annotation', 'documentation');

const isOptionalGroup = (group: XmlElement | undefined): boolean =>
  group?.name === 'choice' ||
  (group?.name === 'sequence' && (group.attributes.minOccurs === '0' || isOptionalGroup(group.parent)));

function readUnique(constraint: XmlElement): UniqueConstraint[] {
  const selected = /^\.\/\/([\w.:-]+)$/.exec(child(constraint, 'selector')?.attributes.xpath ?? '')?.[1];
  const fields = children(constraint, 'field').map((field) => field.attributes.xpath ?? '');
  if (!selected || !fields.every((field) => field.startsWith('@'))) return [];
  // In a selector, a name without a prefix is in no namespace, whatever the default is.
  const namespace = selected.includes(':') ? namespaceOf(constraint, selected) : '';
  return [{ name: localName(selected), namespace, attributes: fields.map((field) => field.slice(1)) }];
}

function readSchema(schema: XmlElement, model: SchemaModel): void {
  const namespace = schema.attributes.targetNamespace ?? '';

  function readTypeOf(member: XmlElement): ExpandedName {
    const { name = '', type } = member.attributes;
    const inline = child(member, 'complexType') ?? child(member, 'simpleType');
    if (inline) return readType(inline, `${name}~${model.types.size}-${member.start}`);
    return type ? expand(member, type) : expandedName(XSD_NAMESPACE, 'anyType');
  }

  function readMember(element: XmlElement): SchemaMember {
    const { name = '', ref, form, minOccurs = '1', maxOccurs = '1', use, fixed } = element.attributes;
    const qualified = element.parent === schema || (form ?? schema.attributes.elementFormDefault) === 'qualified';
    const isWildcard = element.name === 'any';
    const ownNamespace = (isWildcard ? element.attributes.namespace === '##other' : qualified) ? namespace : '';
    return {
      name: ref ? localName(ref) : name,
      namespace: ref ? namespaceOf(element, ref) : ownNamespace,
      type: readTypeOf(element),
      required:
        element.name === 'attribute' ? use === 'required' : minOccurs !== '0' && !isOptionalGroup(element.parent),
      repeats: maxOccurs !== '1',
      min: Number(minOccurs),
      max: maxOccurs === 'unbounded' ? Number.POSITIVE_INFINITY : Number(maxOccurs),
      fixed,
      definition: definitionOf(element),
    };
  }

  function readContent(parent: XmlElement, type: SchemaType): void {
    for (const part of parent.children) {
      const { base, value = '' } = part.attributes;
      if (base) type.base = expand(part, base);
      if (part.name === 'element' || part.name === 'any') type.particles.push(readMember(part));
      else if (FACETS.includes(part.name)) type.facets[part.name] = [...(type.facets[part.name] ?? []), value];
      else if (part.name === 'attribute') type.attributes.push(readMember(part));
      else if (part.name === 'enumeration') type.values.push({ value, definition: definitionOf(part) });
      else if (part.name !== 'annotation') readContent(part, type);
    }
  }

  function readType(element: XmlElement, name: string): ExpandedName {
    const type: SchemaType = {
      name,
      namespace,
      anonymous: element.parent !== schema,
      abstract: element.attributes.abstract === 'true',
      simple: element.name === 'simpleType',
      elements: [],
      particles: [],
      facets: {},
      attributes: [],
      values: [],
      definition: definitionOf(element),
    };
    readContent(element, type);
    type.elements = type.particles.filter((member) => member.name);
    if (model.types.has(expandedName(namespace, name))) model.beyond ??= `the type ${name} twice`;
    model.types.set(expandedName(namespace, name), type);
    return expandedName(namespace, name);
  }

  for (const element of schema.children) {
    const name = element.attributes.name ?? '';
    if (element.name.endsWith('Type')) readType(element, name);
    if (element.name === 'element') {
      const unique = children(element, 'unique').flatMap(readUnique);
      model.roots.set(expandedName(namespace, name), { ...readMember(element), unique });
    }
  }
}

/** The types and root elements of a set of XSDs. */
export function readSchemaModel(xsds: Iterable<string>): SchemaModel {
  const model: SchemaModel = { types: new Map(), roots: new Map() };
  for (const xsd of xsds) {
    const { root, fault } = scanXml(xsd, { strict: true });
    // The scanner expands no entities, and adds no default attributes from a DTD.
    if (fault || /<!ATTLIST/.test(xsd.slice(0, root?.start))) model.beyond ??= 'a DTD, or a fault in its XML';
    const schema = fault ? parseXml(xsd) : root;
    if (!schema) continue;
    model.beyond ??= beyondSubset(schema);
    readSchema(schema, model);
  }
  return model;
}

/** The type and its bases, from the most general to itself. */
export function lineage(model: SchemaModel, name: ExpandedName | undefined): SchemaType[] {
  const types: SchemaType[] = [];
  let type = model.types.get(name ?? '');
  while (type && !types.includes(type)) {
    types.unshift(type);
    type = model.types.get(type.base ?? '');
  }
  return types;
}

const inherited = new WeakMap<SchemaType, SchemaMember[]>();

/** The child elements that a type allows, inherited ones first. */
export function elementsOf(model: SchemaModel, name: ExpandedName | undefined): SchemaMember[] {
  const type = model.types.get(name ?? '');
  if (!type) return [];
  const members = inherited.get(type) ?? lineage(model, name).flatMap(({ elements }) => elements);
  inherited.set(type, members);
  return members;
}
