import { newElement, type XmlElement } from '../../shared/document/element.ts';
import { resolveReferences } from '../../shared/document/references.ts';

/** A node of fast-xml-parser: its content under its name or `#text`, and its attributes under `:@`. */
type ParsedNode = Record<string, unknown>;

const ignore = (): void => {};

const OPTIONS = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  // Entities that a DTD declares are never expanded.
  entityDecoder: {
    decode: resolveReferences,
    addInputEntities: ignore,
    setExternalEntities: ignore,
    setXmlVersion: ignore,
    reset: ignore,
  },
};

function elementsOf(nodes: ParsedNode[], parent?: XmlElement): XmlElement[] {
  return nodes.flatMap((node) => {
    const qualifiedName = Object.keys(node).find((key) => key !== ':@' && key !== '#text');
    if (!qualifiedName) return [];
    const content = node[qualifiedName] as ParsedNode[];
    const attributes = (node[':@'] ?? {}) as XmlElement['attributes'];
    const element = newElement(qualifiedName, attributes, parent);
    element.children = elementsOf(content, element);
    if (element.children.length === 0) element.text = content.map((part) => part['#text']).join('');
    return element;
  });
}

/** The root of a WSDL, a `metadata.xml` or a SOAP fault, without positions. Undefined where it cannot be parsed. */
export async function parseSmallDocument(xml: string): Promise<XmlElement | undefined> {
  const { XMLParser } = await import('fast-xml-parser');
  try {
    return elementsOf(new XMLParser(OPTIONS).parse(xml))[0];
  } catch {
    return undefined;
  }
}
