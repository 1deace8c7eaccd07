import type { XmlElement } from '../document/element.ts';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

export const FACETS = [
  ...['pattern', 'length', 'minLength', 'maxLength', 'totalDigits', 'fractionDigits'],
  ...['minInclusive', 'maxInclusive', 'minExclusive', 'maxExclusive'],
];
const TYPES = ['complexType', 'simpleType'];

/** What DATEX II uses of XML Schema: for each construct, what may stand in it and its attributes. */
const SUBSET = new Map<string, [children: string[], attributes: string[]]>([
  [
    'schema',
    [
      ['import', 'include', 'element', ...TYPES],
      ['targetNamespace', 'version', 'elementFormDefault', 'attributeFormDefault'],
    ],
  ],
  ['import', [[], ['namespace', 'schemaLocation']]],
  ['include', [[], ['schemaLocation']]],
  [
    'element',
    [
      ['unique', ...TYPES],
      ['name', 'type', 'form', 'minOccurs', 'maxOccurs'],
    ],
  ],
  ['attribute', [['simpleType'], ['name', 'type', 'use', 'fixed', 'default']]],
  ['any', [[], ['namespace', 'processContents', 'minOccurs', 'maxOccurs']]],
  [
    'complexType',
    [
      ['sequence', 'attribute', 'complexContent', 'simpleContent'],
      ['name', 'abstract'],
    ],
  ],
  ['sequence', [['element', 'any'], []]],
  ['complexContent', [['extension'], []]],
  ['simpleContent', [['extension'], []]],
  ['extension', [['sequence', 'attribute'], ['base']]],
  ['simpleType', [['restriction'], ['name']]],
  ['restriction', [['enumeration', ...FACETS], ['base']]],
  ['unique', [['selector', 'field'], ['name']]],
  ['selector', [[], ['xpath']]],
  ['field', [[], ['xpath']]],
  ...['enumeration', ...FACETS].map((name): [string, [string[], string[]]] => [name, [[], ['value']]]),
]);

/** Attributes that say what holds anyway. */
const DEFAULTS: Record<string, string> = {
  minOccurs: '1',
  maxOccurs: '1',
  mixed: 'false',
  nillable: 'false',
  abstract: 'false',
  form: 'unqualified',
};

function beyondInPlace({ name, attributes, parent }: XmlElement): string | undefined {
  if (name === 'unique' && parent?.parent?.name !== 'schema') return 'xs:unique on a local element';
  if (name === 'selector' && !/^\.\/\/[\w.:-]+$/.test(attributes.xpath ?? '')) return 'a selector with a path';
  if (name === 'field' && !/^@[\w.-]+$/.test(attributes.xpath ?? '')) return 'a field that is no attribute';
  if (name === 'any' && attributes.processContents !== 'lax') return 'xs:any that is not lax';
  if (name === 'any' && !/^##(any|other)$/.test(attributes.namespace ?? '##any')) return 'xs:any with a list';
  if (name === 'attribute' && attributes.use === 'prohibited') return 'a prohibited attribute';
  if (name === 'schema' && attributes.attributeFormDefault === 'qualified') return 'qualified attributes';
  if (name === 'schema' && !attributes.targetNamespace) return 'a schema without a namespace';
  return undefined;
}

/** The first construct at or below this one that our own validator does not judge, in words. */
export function beyondSubset(construct: XmlElement): string | undefined {
  const [children = [], attributes = []] = SUBSET.get(construct.name) ?? [];
  for (const name in construct.attributes) {
    const isHarmless = /^(xmlns|id)$|:/.test(name) || DEFAULTS[name] === construct.attributes[name];
    if (!attributes.includes(name) && !isHarmless) return `${name} on xs:${construct.name}`;
  }
  for (const next of construct.children) {
    if (next.name === 'annotation') continue;
    const beyond =
      children.includes(next.name) && next.namespace === XSD_NAMESPACE ? beyondSubset(next) : `xs:${next.name}`;
    if (beyond) return beyond;
  }
  return beyondInPlace(construct);
}
