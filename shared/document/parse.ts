import type { XmlElement } from './element.ts';
import { scanJson } from './json/scan.ts';
import { documentOf, elementOf } from './json/tree.ts';
import { scanXml } from './scan.ts';

/** The tree of the first element in any text, as far as it can be read. */
export const parseXml = (xml: string, scope?: XmlElement): XmlElement | undefined => scanXml(xml, { scope }).root;

/** For a text that is known to be one of the two encodings, from its start. */
export const isJson = (text: string): boolean => /^\s*[{[]/.test(text);

/** The tree of a message in XML or JSON, as far as it can be read. */
export function parseDocument(text: string): XmlElement | undefined {
  if (!isJson(text)) return parseXml(text);
  const { root } = scanJson(text);
  return root && documentOf(root);
}

/** The tree of one element's text. JSON does not say what the element is called, so `name` does. */
export function parsePiece(text: string, name: string): XmlElement | undefined {
  if (!isJson(text)) return parseXml(text);
  const { root } = scanJson(text);
  return root && elementOf(name, root);
}

/** The innermost element of a run of start tags, or of opened JSON objects. */
export function parseScope(startTags: string): XmlElement | undefined {
  let element = parseDocument(startTags);
  while (element?.children[0]) element = element.children[0];
  return element;
}
