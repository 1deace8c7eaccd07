import type { XmlElement } from './element.ts';
import { scanJson } from './json/scan.ts';
import { documentOf, elementOf } from './json/tree.ts';
import { blanked } from './preamble.ts';
import { scanXml } from './scan.ts';

/** The tree of the first element in any text, as far as it can be read. */
export const parseXml = (xml: string, scope?: XmlElement): XmlElement | undefined => scanXml(xml, { scope }).root;

const MEMBER_NAME = /^"\w+"\s*:/;

/** Whether a message, a page of one or one element's text is JSON. A log line before XML may start with a bracket too. */
export const isJson = (text: string): boolean => MEMBER_NAME.test(text) || /^\s*(?:\{|\[\s*(?:[[{"\]]|$))/.test(text);

/** The tree of a message in XML or JSON, as far as it can be read. */
export function parseDocument(text: string): XmlElement | undefined {
  if (!isJson(text)) return parseXml(text);
  const { root } = scanJson(text);
  return root && documentOf(root);
}

/** The tree of one element's text. JSON does not say what the element is called, so `name` does. */
export function parsePiece(text: string, name: string): XmlElement | undefined {
  if (!isJson(text)) return parseXml(text);
  const { root } = scanJson(text.replace(MEMBER_NAME, blanked));
  return root && elementOf(name, root);
}

/** The innermost element of a run of start tags, or of opened JSON objects. */
export function parseScope(startTags: string): XmlElement | undefined {
  let element = parseDocument(startTags);
  while (element?.children[0]) element = element.children[0];
  return element;
}
