import { attributesIn, contentOf, type Range } from '../../../shared/document/markup.ts';
import type { Explanation, Lookup } from '../../../shared/schema/dictionary/lookup.ts';
import type { Structure } from './structure.ts';

export interface Explained extends Range {
  explanations: Explanation[];
}

/** The meaning of the element name, attribute or value at an offset, and the text it is given for. */
export function explainAt(structure: Structure, offset: number, lookup: Lookup): Explained | undefined {
  const element = structure.elementAt(offset);
  if (!element || element.start < 0) return undefined;
  const { text } = structure;
  const content = contentOf(text, element);
  if (offset < content.from) {
    const attributes = attributesIn(text, { from: element.start, to: content.from });
    const attribute = attributes.find(({ name, value }) => offset >= name.from && offset < value.to);
    const nameEnd = attributes[0]?.name.from ?? content.from;
    if (!attribute) return { from: element.start, to: nameEnd, explanations: lookup.explainElement(element) };
    const explanations = lookup.explainAttribute(element, attribute.qualifiedName);
    return { from: attribute.name.from, to: attribute.value.to, explanations };
  }
  if (offset >= content.to) return { from: content.to, to: element.end, explanations: lookup.explainElement(element) };
  return element.children.length > 0 ? undefined : { ...content, explanations: lookup.explainText(element) };
}
