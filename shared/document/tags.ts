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
