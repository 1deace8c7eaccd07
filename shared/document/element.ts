import { interned, remembering } from '../base/remembering.ts';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/** The namespaces that one element declares, by prefix, and those around it. The default one has the empty prefix. */
export interface NamespaceScope {
  declared: Map<string, string>;
  outer: NamespaceScope | undefined;
}

export const NO_NAMESPACES: NamespaceScope = {
  declared: new Map(Object.entries({ '': '', xml: XML_NAMESPACE })),
  outer: undefined,
};

export function lookUpPrefix(innermost: NamespaceScope, prefix: string): string | undefined {
  for (let scope: NamespaceScope | undefined = innermost; scope; scope = scope.outer) {
    const namespace = scope.declared.get(prefix);
    if (namespace !== undefined) return namespace;
  }
  return undefined;
}

/** An element of a parsed document. Readers go by local names, so that prefixes and namespaces do not matter. */
export interface XmlElement {
  /** The name without its prefix. */
  name: string;
  qualifiedName: string;
  /** Empty for none. */
  namespace: string;
  namespaces: NamespaceScope;
  /** By qualified name, namespace declarations included. */
  attributes: Record<string, string>;
  children: XmlElement[];
  /** Character data with references resolved, not trimmed. Empty for an element with children. */
  text: string;
  /** The first text beside its children that is not blank. */
  strayText: string;
  /** Index of the `<` in the parsed string. */
  start: number;
  /** Index after the last `>` in the parsed string. */
  end: number;
  parent: XmlElement | undefined;
}

type Maybe = XmlElement | undefined;

/** `{namespace}Name` is how some XML libraries print a name. It is no QName, but Budapest writes its types so. */
export const isClarkName = (name: string | undefined): boolean => name?.[0] === '{';

export function localName(qualifiedName: string): string {
  return qualifiedName.slice(qualifiedName.indexOf(isClarkName(qualifiedName) ? '}' : ':') + 1);
}

export const prefixOf = (qualifiedName: string): string =>
  qualifiedName.slice(0, Math.max(0, qualifiedName.indexOf(':')));

/** An element that was not scanned from XML text, still without content or positions. */
export function newElement(qualifiedName: string, attributes: Record<string, string>, parent: Maybe): XmlElement {
  const declarations = Object.entries(attributes).filter(([name]) => /^xmlns(:|$)/.test(name));
  const declared = new Map(declarations.map(([name, namespace]) => [name.slice('xmlns:'.length), namespace]));
  const namespaces = { declared, outer: parent?.namespaces ?? NO_NAMESPACES };
  const namespace = lookUpPrefix(namespaces, prefixOf(qualifiedName)) ?? '';
  const content = { children: [], text: '', strayText: '', start: 0, end: 0 };
  return { name: localName(qualifiedName), qualifiedName, namespace, namespaces, attributes, parent, ...content };
}

// The loops below run for nearly every element of a feed. By index they are quick before V8 has fully optimised them.

function firstNamed({ children }: XmlElement, name: string): Maybe {
  for (let index = 0; index < children.length; index++) {
    const candidate = children[index] as XmlElement;
    if (candidate.name === name) return candidate;
  }
  return undefined;
}

/** Follows a path of up to three local names, taking the first match at each step. */
export function child(element: Maybe, name?: string, second?: string, third?: string): Maybe {
  if (element === undefined || name === undefined) return element;
  const first = firstNamed(element, name);
  return second === undefined ? first : child(first, second, third);
}

export function children(element: Maybe, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  for (let index = 0; element !== undefined && index < element.children.length; index++) {
    const candidate = element.children[index] as XmlElement;
    if (candidate.name === name) found.push(candidate);
  }
  return found;
}

/** The first element of that name below this one, in document order. */
export function descendant(element: Maybe, name: string): Maybe {
  for (let index = 0; element !== undefined && index < element.children.length; index++) {
    const candidate = element.children[index] as XmlElement;
    const found = candidate.name === name ? candidate : descendant(candidate, name);
    if (found) return found;
  }
  return undefined;
}

/** Calls `visitor` on the element and everything below it, in document order. */
export function visit(element: XmlElement, visitor: (element: XmlElement) => void): void {
  visitor(element);
  const { children } = element;
  for (let index = 0; index < children.length; index++) visit(children[index] as XmlElement, visitor);
}

/** The trimmed text at a path, or undefined where it is missing or empty. */
export function textOf(element: Maybe, name?: string, second?: string, third?: string): string | undefined {
  return child(element, name, second, third)?.text.trim() || undefined;
}

/** The value of `xsi:type` as written, under whichever prefix. */
export function qualifiedTypeOf(element: Maybe): string | undefined {
  if (!element) return undefined;
  for (const name in element.attributes) {
    if (name.endsWith(':type') && !name.startsWith('xmlns:')) return element.attributes[name]?.trim();
  }
  return undefined;
}

const localTypeName = remembering((type) => interned(localName(type)));

/** The local name in `xsi:type`. */
export function typeOf(element: Maybe): string | undefined {
  const type = qualifiedTypeOf(element);
  return type && localTypeName(type);
}

/** The namespace that the prefix of `qualifiedName` has at this element; empty for none. */
export function namespaceOf(element: XmlElement, qualifiedName: string = element.qualifiedName): string {
  if (isClarkName(qualifiedName)) return qualifiedName.slice(1, qualifiedName.indexOf('}'));
  return lookUpPrefix(element.namespaces, prefixOf(qualifiedName)) ?? '';
}

/** Beyond this many siblings their numbers are remembered, or a path to each would take quadratic time. */
const FEW_SIBLINGS = 32;
const ordinals = new WeakMap<XmlElement, Map<XmlElement, number>>();

function ordinalsIn(parent: XmlElement): Map<XmlElement, number> {
  const known = new Map<XmlElement, number>();
  for (const namesakes of Map.groupBy(parent.children, ({ name }) => name).values()) {
    if (namesakes.length > 1) for (const [index, one] of namesakes.entries()) known.set(one, index + 1);
  }
  ordinals.set(parent, known);
  return known;
}

/** An element's place among the siblings of its name, from 1; 0 where it has none. */
function ordinalOf(element: XmlElement): number {
  const { parent } = element;
  if (parent && parent.children.length > FEW_SIBLINGS)
    return (ordinals.get(parent) ?? ordinalsIn(parent)).get(element) ?? 0;
  let [count, ordinal] = [0, 0];
  for (const sibling of parent?.children ?? []) {
    if (sibling.name === element.name) count++;
    if (sibling === element) ordinal = count;
  }
  return count < 2 ? 0 : ordinal;
}

/** The path of local names from below `top` (default: above the root), numbered where siblings share a name. */
export function pathOf(element: XmlElement, top?: XmlElement): string {
  let path = '';
  for (let step: Maybe = element; step && step !== top; step = step.parent) {
    const ordinal = ordinalOf(step);
    path = `/${step.name}${ordinal ? `[${ordinal}]` : ''}${path}`;
  }
  return path;
}
