import type { XmlElement } from './element.ts';
import { markup } from './write.ts';

const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:');

const written = (attributes: [string, string][]): string =>
  attributes.map(([name, value]) => markup` ${name}="${value}"`.text).join('');

/** What stands between a start tag's brackets, with no attributes but its namespaces and its type. */
export function bareTag({ qualifiedName, attributes }: XmlElement): string {
  const kept = Object.entries(attributes).filter(([name]) => isDeclaration(name) || name.endsWith(':type'));
  return qualifiedName + written(kept);
}

/** The namespace declarations in force inside an element, by attribute name. */
export function namespacesAt(element: XmlElement | undefined): Record<string, string> {
  if (!element) return {};
  const own = Object.entries(element.attributes).filter(([name]) => isDeclaration(name));
  return { ...namespacesAt(element.parent), ...Object.fromEntries(own) };
}

/** Namespace declarations, by attribute name. */
export type Declarations = Record<string, string>;

/** The declarations around an element that its own start tag does not replace. An empty `xmlns` is no default. */
export function inheritedBy({ parent, attributes }: XmlElement): Declarations {
  const around = Object.entries({ xmlns: '', ...namespacesAt(parent) });
  return Object.fromEntries(around.filter(([name]) => !(name in attributes)));
}

const NAME_AND_ATTRIBUTES = /^<[^\s/>]+(?:\s+[^\s=>]+\s*=\s*(?:"[^"]*"|'[^']*'))*/;

/** An element's text with those of `needed` added to its start tag that are not in force `around` it. */
export function withDeclarations(xml: string, needed: Declarations, around: Declarations = {}): string {
  const missing = Object.entries(needed).filter(([name, namespace]) => namespace !== (around[name] ?? ''));
  return missing.length ? xml.replace(NAME_AND_ATTRIBUTES, (start) => start + written(missing)) : xml;
}
