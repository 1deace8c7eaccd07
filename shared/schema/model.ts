import { child, children, localName, namespaceOf, textOf, type XmlElement } from '../document/element.ts';
import { parseXml } from '../document/parse.ts';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

/** A name with its namespace, as `{namespace}name`. */
export type ExpandedName = string;

export interface SchemaMember {
  name: string;
  namespace: string;
  type: ExpandedName;
  required: boolean;
  repeats: boolean;
  definition?: string;
}

export interface SchemaType {
  /** A type without a name of its own is called after its element, with a `~` and a number. */
  name: string;
  namespace: string;
  anonymous: boolean;
  abstract: boolean;
  /** It has a wildcard, a group or a reference, so `elements` may not name all that it allows. */
  open: boolean;
  base?: ExpandedName;
  /** Its own, without those of its base. */
  elements: SchemaMember[];
  attributes: SchemaMember[];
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
}

const expandedName = (namespace: string, name: string): ExpandedName => `{${namespace}}${name}`;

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
    if (inline) return readType(inline, `${name}~${member.start}`);
    return type ? expand(member, type) : expandedName(XSD_NAMESPACE, 'anyType');
  }

  function readMember(element: XmlElement): SchemaMember {
    const { name = '', ref, form, minOccurs, maxOccurs = '1', use } = element.attributes;
    const qualified = element.parent === schema || (form ?? schema.attributes.elementFormDefault) === 'qualified';
    const ownNamespace = qualified ? namespace : '';
    return {
      name: ref ? localName(ref) : name,
      namespace: ref ? namespaceOf(element, ref) : ownNamespace,
      type: readTypeOf(element),
      required:
        element.name === 'attribute' ? use === 'required' : minOccurs !== '0' && !isOptionalGroup(element.parent),
      repeats: maxOccurs !== '1',
      definition: definitionOf(element),
    };
  }

  function readContent(parent: XmlElement, type: SchemaType): void {
    for (const part of parent.children) {
      const { base, value = '' } = part.attributes;
      if (base) type.base = expand(part, base);
      if (part.name === 'any' || (part.attributes.ref && !part.name.startsWith('attribute'))) type.open = true;
      if (part.name === 'element') type.elements.push(readMember(part));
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
      open: false,
      elements: [],
      attributes: [],
      values: [],
      definition: definitionOf(element),
    };
    readContent(element, type);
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

/** The types and root elements of a set of XSDs: enough to explain a fault or a term, not to validate. */
export function readSchemaModel(xsds: Iterable<string>): SchemaModel {
  const model: SchemaModel = { types: new Map(), roots: new Map() };
  for (const xsd of xsds) {
    const schema = parseXml(xsd);
    if (schema) readSchema(schema, model);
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
