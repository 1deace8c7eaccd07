import { type NamespaceScope, NO_NAMESPACES, textOf, type XmlElement } from '../element.ts';
import { attributeNameOf, elementNameOf, isPublicationType, type Wrapper, wrapperOf } from './names.ts';
import { type JsonNode, memberOf } from './scan.ts';

/** JSON has no namespaces. Its elements get that of version 3's payload, by which a schema set is found. */
const NAMESPACE = 'http://datex2.eu/schema/3/d2Payload';
const JSON_SCOPE: NamespaceScope = { declared: new Map([['', NAMESPACE]]), outer: NO_NAMESPACES };

/** The class of a publication that names none, by a member that gives it away. */
const PUBLICATION_BY_MEMBER = new Map(
  Object.entries({
    situation: 'Situation',
    siteMeasurements: 'MeasuredData',
    measurementSiteTable: 'MeasurementSiteTable',
    physicalQuantity: 'ElaboratedData',
    vmsControllerStatus: 'Vms',
    vmsControllerTable: 'VmsTable',
    energyInfrastructureTable: 'EnergyInfrastructureTable',
    energyInfrastructureSiteStatus: 'EnergyInfrastructureStatus',
  }),
);

export const isFromJson = (element: XmlElement): boolean => element.namespaces === JSON_SCOPE;

function newElement(name: string, { start, end }: JsonNode, parent: XmlElement | undefined): XmlElement {
  const element: XmlElement = {
    name,
    qualifiedName: name,
    namespace: NAMESPACE,
    namespaces: JSON_SCOPE,
    attributes: {},
    children: [],
    text: '',
    strayText: '',
    start,
    end,
    parent,
  };
  parent?.children.push(element);
  return element;
}

const isEnumerationMember = ({ name, kind }: JsonNode): boolean =>
  name === 'value' ? kind === 'string' : name === 'extendedValueG' || name === '_extendedValue';

const isEnumeration = ({ kind, children }: JsonNode): boolean =>
  kind === 'object' && children.length > 0 && children.every(isEnumerationMember);

function fillEnumeration(element: XmlElement, node: JsonNode): void {
  const value = memberOf(node, 'value')?.text.toWellFormed() ?? '_extended';
  element.text = value === 'extendedG' ? '_extended' : value;
  const extended = element.text === '_extended' && node.children.find(({ name }) => name !== 'value');
  if (extended && extended.kind !== 'null') element.attributes._extendedValue = extended.text.toWellFormed();
}

function addTranslations(values: XmlElement, list: JsonNode): void {
  for (const item of list.children) {
    const value = newElement('value', item, values);
    const [lang, text = item] = [memberOf(item, 'lang'), memberOf(item, 'value')];
    if (lang?.kind === 'string') value.attributes.lang = lang.text.toWellFormed();
    if (text.kind !== 'null') value.text = text.text.toWellFormed();
  }
}

function addMember(parent: XmlElement, member: JsonNode): void {
  const { name, kind } = member;
  const attribute = attributeNameOf(name, parent.name);
  const scalar = attribute && isEnumeration(member) ? memberOf(member, 'value') : member;
  if (attribute && scalar && scalar.kind !== 'object' && scalar.kind !== 'array') {
    if (kind !== 'null') parent.attributes[attribute] = scalar.text.toWellFormed();
  } else if (name === 'values' && kind === 'array') addTranslations(newElement(name, member, parent), member);
  else addValue(elementNameOf(name), member, parent);
}

function addValue(name: string, node: JsonNode, parent: XmlElement): void {
  if (node.kind === 'array') for (const item of node.children) addValue(name, item, parent);
  else if (node.kind !== 'null') fill(newElement(name, node, parent), node);
}

/** A location may come in several forms at once, which describe one place. Other wrappers are a thing each. */
function addWrapped(element: XmlElement, member: JsonNode, { prefix, type }: Wrapper): void {
  if (type === 'FacilityLocation' && element.name !== 'facilityLocation') {
    addValue('facilityLocation', member, newElement('_locationReferenceExtension', member, element));
    return;
  }
  let target = element;
  const { parent } = element;
  if (element.attributes['xsi:type'] && parent && (element.name === 'situationRecord' || isPublicationType(type))) {
    (parent.children.at(-1) as XmlElement).end = member.start;
    target = newElement(element.name, member, parent);
  }
  target.attributes['xsi:type'] ??= prefix ? `${prefix}:${type}` : type;
  for (const inner of member.children) addMember(target, inner);
}

function fill(element: XmlElement, node: JsonNode): void {
  const { children } = node;
  if (node.kind !== 'object') element.text = node.text.toWellFormed();
  else if (isEnumeration(node)) fillEnumeration(element, node);
  else {
    for (const member of children) {
      const wrapper = member.kind === 'object' && wrapperOf(member.name, element.name, children.length === 1);
      if (wrapper) addWrapped(element, member, wrapper);
      else addMember(element, member);
    }
    if (/^(D2P|p)ayload$/.test(element.name)) nameClass(element);
  }
}

function nameClass(publication: XmlElement): void {
  if (publication.attributes['xsi:type'] || !textOf(publication, 'publicationTime')) return;
  const feedType = textOf(publication, 'feedType') ?? '';
  const known = publication.children.map(({ name }) => PUBLICATION_BY_MEMBER.get(name)).find(Boolean);
  const type = /^\w+Publication$/.test(feedType) ? feedType : known && `${known}Publication`;
  if (type) publication.attributes['xsi:type'] = type;
}

/** The tree that XML would give for this value under this name, such as `situation`. */
export function elementOf(name: string, node: JsonNode, scope?: XmlElement): XmlElement {
  const element = newElement(name, node, undefined);
  fill(element, node);
  element.parent = scope;
  return element;
}

export const isPublicationWrapper = ({ name, kind }: JsonNode): boolean =>
  kind === 'object' && isPublicationType(wrapperOf(name, '')?.type ?? '');

const isPayload = ({ children }: JsonNode): boolean =>
  children.some((member) => member.name === 'publicationTime' || isPublicationWrapper(member));

/** What the outermost value is, where a dialect leaves out the member that would say so. */
function bareClassOf(root: JsonNode): 'payload' | 'payloads' | 'messageContainer' | undefined {
  if (root.kind === 'array') return root.children.some(isPayload) ? 'payloads' : undefined;
  if (isPayload(root)) return 'payload';
  const payload = memberOf(root, 'payload');
  const isContainer = payload?.kind === 'array' && payload.children.some(isPayload);
  return isContainer || memberOf(root, 'exchangeInformation') ? 'messageContainer' : undefined;
}

/** The tree that XML would give for a whole message, in the official encoding or a dialect. */
export function documentOf(root: JsonNode): XmlElement {
  const bare = bareClassOf(root);
  const document = newElement(bare ? 'messageContainer' : 'json', root, undefined);
  if (bare === 'payload' || bare === 'payloads') addValue('payload', root, document);
  else if (root.kind === 'array') addValue('item', root, document);
  else fill(document, root);
  const [only, second] = document.children;
  if (!only || second || (bare && bare !== 'payload')) return document;
  only.parent = undefined;
  return only;
}

/** The innermost element that holds an index of the text. */
export function elementAt(top: XmlElement, index: number): XmlElement {
  const { children } = top;
  let [low, high] = [0, children.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((children[middle] as XmlElement).start <= index) low = middle + 1;
    else high = middle;
  }
  const inner = children[low - 1];
  return inner && index < inner.end ? elementAt(inner, index) : top;
}
