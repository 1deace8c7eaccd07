import type { XmlElement } from './element.ts';

const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:');

export const escapeAttribute = (value: string): string =>
  value.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

const written = (attributes: [string, string][]): string =>
  attributes.map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`).join('');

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

/** The same, written as attributes. */
export const declarationsAt = (element: XmlElement | undefined): string =>
  written(Object.entries(namespacesAt(element)));
