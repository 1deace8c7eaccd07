import type { XmlElement } from '../../../shared/document/element.ts';
import { attributeNameOf } from '../../../shared/document/json/names.ts';
import { nameBefore, tokensIn } from '../../../shared/document/json/tokens.ts';
import { isFromJson } from '../../../shared/document/json/tree.ts';
import { attributesIn, contentOf, type Range } from '../../../shared/document/markup.ts';
import type { Explanation, Lookup } from '../../../shared/schema/dictionary/lookup.ts';
import type { Structure } from './structure.ts';

const LOOKAHEAD = 2000;

export interface Explained extends Range {
  explanations: Explanation[];
}

function explainInJson(text: string, element: XmlElement, offset: number, lookup: Lookup): Explained | undefined {
  // The name that the offset lies in, or else the one before it.
  const next = nameBefore(text, text.indexOf('":', offset));
  const from = next > 0 && next <= offset ? next : nameBefore(text, offset);
  const tokens = tokensIn(text.slice(from, offset + LOOKAHEAD));
  const token = tokens.find(({ to }) => from + to > offset);
  if (!token) return undefined;
  const range = { from: from + token.from, to: from + token.to };
  const attribute =
    from > element.start && attributeNameOf(text.slice(from + 1, text.indexOf('"', from + 1)), element.name);
  if (attribute) return { ...range, explanations: lookup.explainAttribute(element, attribute) };
  const isValue = token.kind === 'string' || token.kind === 'literal';
  return { ...range, explanations: isValue ? lookup.explainText(element) : lookup.explainElement(element) };
}

/** The meaning of the element name, attribute or value at an offset, and the text it is given for. */
export function explainAt(structure: Structure, offset: number, lookup: Lookup): Explained | undefined {
  const element = structure.elementAt(offset);
  if (!element || element.start < 0) return undefined;
  const { text } = structure;
  if (isFromJson(element)) return explainInJson(text, element, offset, lookup);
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
