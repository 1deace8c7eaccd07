import { visit, type XmlElement } from '../document/element.ts';

/** Where a schema reports a missing child: at a misspelt one, at the next one, or at the parent if none follows. */
export const withChildren = (element: XmlElement | undefined): XmlElement[] =>
  element ? [element, ...element.children] : [];

export function withDescendants(element: XmlElement): XmlElement[] {
  const all: XmlElement[] = [];
  visit(element, (next) => all.push(next));
  return all;
}
