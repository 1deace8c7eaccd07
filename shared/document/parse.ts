import type { XmlElement } from './element.ts';
import { scanXml } from './scan.ts';

/** The tree of the first element in any text, as far as it can be read. */
export const parseXml = (xml: string, scope?: XmlElement): XmlElement | undefined => scanXml(xml, { scope }).root;

/** The innermost element of a run of start tags. */
export function parseScope(startTags: string): XmlElement | undefined {
  let element = parseXml(startTags);
  while (element?.children[0]) element = element.children[0];
  return element;
}
