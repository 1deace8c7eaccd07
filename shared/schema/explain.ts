import { closest, distance } from 'fastest-levenshtein';
import { quoted } from '../base/wording.ts';
import { isClarkName, localName, namespaceOf, qualifiedTypeOf, type XmlElement } from '../document/element.ts';
import { elementsOf, lineage, type SchemaModel, type SchemaType } from './model.ts';
import { declaredType, memberOf, typeAt } from './typing.ts';

const FORMS: Record<string, string> = {
  dateTime: 'a date and time such as 2026-03-14T08:00:00+01:00',
  date: 'a date such as 2026-03-14',
  time: 'a time such as 08:00:00',
  boolean: 'true or false',
  float: 'a number with a decimal point, such as 52.1',
  double: 'a number with a decimal point, such as 52.1',
  decimal: 'a number with a decimal point, such as 52.1',
  integer: 'a whole number',
  nonNegativeInteger: 'a whole number, 0 or more',
  language: 'a language code such as en',
  anyURI: 'an address',
};

const tag = (name: string): string => `<${name}>`;
const inNamespace = (namespace: string): string => (namespace ? `in the namespace ${namespace}` : 'in no namespace');

function listed(items: string[], conjunction: 'or' | 'and' = 'or'): string {
  if (items.length > 8) return `${items.slice(0, 7).join(', ')} ${conjunction} ${items.length - 7} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : (items[0] ?? '');
}

/** The legal word that was probably meant, if one is close enough to be a slip. */
export function nearest(word: string, legal: string[]): string | undefined {
  if (!legal.length || word.length > 100) return undefined;
  const lower = legal.map((one) => one.toLowerCase());
  const best = closest(word.toLowerCase(), lower);
  return distance(word.toLowerCase(), best) <= Math.min(4, Math.max(1, word.length * 0.4))
    ? legal[lower.indexOf(best)]
    : undefined;
}

/** The built-in XSD type that an element's value comes down to. */
export function builtInTypeOf(model: SchemaModel, element: XmlElement): string | undefined {
  const type = typeAt(model, element);
  return (lineage(model, type)[0]?.base ?? type)?.split('}')[1];
}

/** The required children that an element lacks. */
export function missingChildren(model: SchemaModel, element: XmlElement): string[] {
  return elementsOf(model, typeAt(model, element))
    .filter(({ name, required }) => required && !element.children.some((present) => present.name === name))
    .map(({ name }) => name);
}

export function explainMissing(element: XmlElement, names: string[]): string {
  return `${tag(element.name)} lacks the required ${listed(names.map(tag), 'and')}.`;
}

export function explainNamespace(element: XmlElement, wanted: string): string {
  return `${tag(element.name)} is ${inNamespace(namespaceOf(element))}, but must be ${inNamespace(wanted)}.`;
}

/** `expected` names what libxml2 would have taken at this place. */
export function explainUnexpected(model: SchemaModel, element: XmlElement, expected: string[]): string {
  const parent = element.parent as XmlElement;
  const name = tag(element.name);
  const member = memberOf(model, element);
  const hint = expected.length ? ` Expected here: ${listed(expected.map(tag))}.` : '';
  if (!member) {
    const meant = nearest(
      element.name,
      elementsOf(model, typeAt(model, parent)).map((one) => one.name),
    );
    return `${name} is not allowed in ${tag(parent.name)}.${meant ? ` Did you mean ${tag(meant)}?` : hint}`;
  }
  if (member.namespace !== namespaceOf(element)) return explainNamespace(element, member.namespace);
  const missing = missingChildren(model, parent).filter((one) => expected.includes(one));
  if (missing.length) return `The required ${listed(missing.map(tag), 'and')} is missing before ${name}.`;
  const repeated = !member.repeats && parent.children.find((one) => one.name === element.name) !== element;
  return repeated ? `${name} may stand only once in ${tag(parent.name)}.` : `${name} is out of order.${hint}`;
}

/** The types that can stand for a base type, those that fit the element's children best first. */
function kindsOf(model: SchemaModel, base: SchemaType | undefined, element: XmlElement): SchemaType[] {
  const fit = (name: string): number => {
    const members = elementsOf(model, name);
    return element.children.filter((present) => members.some((member) => member.name === present.name)).length;
  };
  return [...model.types]
    .filter(([name, type]) => !type.abstract && lineage(model, name).some((one) => one === base))
    .map(([name, type]) => ({ type, fit: fit(name) }))
    .sort((a, b) => b.fit - a.fit)
    .map(({ type }) => type);
}

function explainType(model: SchemaModel, element: XmlElement): string {
  const stated = qualifiedTypeOf(element);
  const actual = model.types.get(typeAt(model, element) ?? '');
  const isTooGeneral = actual?.abstract && actual.name === localName(stated ?? '');
  const kinds = kindsOf(model, isTooGeneral ? actual : model.types.get(declaredType(model, element) ?? ''), element);
  const names = kinds.map(({ name }) => name);
  const choice = names.length ? ` Use ${listed(names)}.` : '';
  if (!stated) return `${tag(element.name)} needs an xsi:type that says which kind it is.${choice}`;
  const start = `The xsi:type ${quoted(stated)} of ${tag(element.name)}`;
  if (isClarkName(stated)) {
    return `${start} is not a QName: XML does not allow the form {namespace}Name. Write "${localName(stated)}", with a prefix that is declared for its namespace unless that is the default one.`;
  }
  if (isTooGeneral) return `${start} is abstract.${choice}`;
  const meant = nearest(localName(stated), names);
  if (meant !== localName(stated)) {
    return `${start} is not a type that the schema allows here.${meant ? ` Did you mean "${meant}"?` : choice}`;
  }
  const wanted = kinds.find(({ name }) => name === meant)?.namespace ?? '';
  return `${start} is ${inNamespace(namespaceOf(element, stated))}, but must be ${inNamespace(wanted)}.`;
}

function explainValue(model: SchemaModel, element: XmlElement, subject: string, value: string, reason: string): string {
  const start = value.trim() ? `${quoted(value)} is not a legal value of ${subject}.` : `${subject} is empty.`;
  const set = /not an element of the set \{(.*)\}/s.exec(reason)?.[1];
  if (!set) {
    const form = subject === tag(element.name) ? FORMS[builtInTypeOf(model, element) ?? ''] : undefined;
    const type = /type '(?:\{[^}]*\}|xs:)?([^']*)'/.exec(reason)?.[1];
    return `${start} It must be ${form ?? (type ? `of the type ${type}` : 'of the type that the schema gives it')}.`;
  }
  const legal = Array.from(set.matchAll(/'([^']*)'/g), (match) => match[1] as string);
  if (legal.includes(value.trim())) return `${start} Remove the white space around it.`;
  const meant = value.trim() && nearest(value.trim(), legal);
  return `${start} ${meant ? `Did you mean "${meant}"?` : `Use ${listed(legal)}.`}`;
}

export const isUnexpected = (error: string): boolean => error.includes('This element is not expected');
export const isTypeFault = (error: string): boolean =>
  /type definition is (abstract|absent)|XMLSchema-instance\}type'|specified by xsi:type/.test(error);

export function expectedIn(error: string): string[] {
  const list = /Expected is (?:one of )?\( (.*) \)/.exec(error)?.[1] ?? '';
  const names = list.split(', ').map((name) => name.replace(/^.*\}/, ''));
  return names.filter((name) => /^\w/.test(name) && !name.endsWith('Extension'));
}

/** Puts one of libxml2's schema errors in words that a supplier can act on. */
export function explain(model: SchemaModel, element: XmlElement, error: string): string {
  if (isUnexpected(error)) return explainUnexpected(model, element, expectedIn(error));
  if (isTypeFault(error)) return explainType(model, element);
  const [, namespace, local, reason = error] =
    /^Element '[^']*'(?:, attribute '(\{[^}]*\})?([^']*)')?: (.*?)\s*$/s.exec(error) ?? [];
  // Without its prefix, a refused xml:lang would read as the lang that is allowed.
  const attribute = (namespace && Object.keys(element.attributes).find((key) => key.endsWith(`:${local}`))) || local;
  const name = tag(element.name);
  if (reason.startsWith('Missing child')) {
    const missing = missingChildren(model, element);
    return missing.length ? explainMissing(element, missing) : `${name} lacks ${listed(expectedIn(error).map(tag))}.`;
  }
  const required = /attribute '([^']*)' is required/.exec(reason)?.[1];
  if (required) return `${name} lacks the required attribute ${required}.`;
  if (attribute && reason.endsWith('is not allowed.')) return `The attribute ${attribute} is not allowed on ${name}.`;
  if (reason.startsWith('Character content')) return `${name} holds text, where only elements are allowed.`;
  if (reason.startsWith('Element content')) return `${name} holds elements, where none are allowed.`;
  const subject = attribute ? `the attribute ${attribute} of ${name}` : name;
  const lengths = /length of '(\d+)'; this exceeds the allowed maximum length of '(\d+)'/.exec(reason);
  if (lengths) return `The value of ${subject} has ${lengths[1]} characters; at most ${lengths[2]} are allowed.`;
  const value = attribute ? (element.attributes[attribute] ?? '') : element.text;
  const fixed = /fixed value constraint '([^']*)'/.exec(reason)?.[1];
  if (fixed) return `The value of ${subject} must be "${fixed}", not ${quoted(value)}.`;
  if (/facet 'enumeration'|is not a valid value/.test(reason))
    return explainValue(model, element, subject, value, reason);
  return `In ${subject}: ${reason.replace(/\{[^}]*\}(?=\w)|\[facet '\w+'\] /g, '').slice(0, 300)}`;
}
