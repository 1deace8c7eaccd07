import { isLong } from '../../../shared/base/long-text.ts';
import type { XmlElement } from '../../../shared/document/element.ts';
import { namespacesAt } from '../../../shared/document/tags.ts';
import { escapeXml } from '../../../shared/document/write.ts';
import { BUILT_IN_TYPES } from '../../../shared/schema/built-in-types.ts';
import { lineage, type SchemaModel } from '../../../shared/schema/model.ts';
import { typeAt } from '../../../shared/schema/typing.ts';

export const OWN_NAMESPACE = 'urn:datex-viewer:root';
const OWN_ROOT = 'datexViewer:root';
const TIME_TYPES = ['dateTime', 'date', 'time', 'duration'];

export const trimmed = (text: string): string => text.replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, '');

/** The name of the built-in type that an element's text is of. */
export function builtInOf(model: SchemaModel, element: XmlElement): string {
  const type = typeAt(model, element);
  return (lineage(model, type)[0]?.base ?? type)?.split('}')[1] ?? '';
}

/** XSD allows white space around a time; libxml2 does not. */
function textOf(model: SchemaModel, element: XmlElement): string {
  const value = trimmed(element.text);
  const isTime = (type: string): boolean => Boolean(BUILT_IN_TYPES.get(type)?.test?.(value));
  const isPaddedTime =
    value !== element.text && TIME_TYPES.some(isTime) && TIME_TYPES.includes(builtInOf(model, element));
  return isPaddedTime ? value : element.text;
}

/** XSD allows white space around a type too, and XML any name for a namespace. libxml2 allows neither. */
function attributeOf(name: string, value: string): string {
  if (/^xmlns(:|$)/.test(name)) return ` ${name}="${value.replace(/[^\w:/.#;?=~+@,-]/g, '_')}"`;
  const escaped = escapeXml(name.endsWith(':type') ? trimmed(value) : value);
  return ` ${name}="${escaped.replace(/[\t\n\r]/g, (space) => `&#${space.charCodeAt(0)};`)}"`;
}

/**
 * An element as a document of its own, with the namespaces around it, and under our root's name if need be. It is
 * written from the tree, without the forms that libxml2 misjudges, such as a blank CDATA section among elements.
 */
export function standingAlone(model: SchemaModel, top: XmlElement, isRenamed: boolean): Buffer {
  const chunks: Buffer[] = [];
  let pending = '';

  function write(element: XmlElement, name: string, attributes: Record<string, string>): void {
    pending += `<${name}`;
    for (const attribute in attributes) pending += attributeOf(attribute, attributes[attribute] as string);
    pending += `>${escapeXml(element.strayText || textOf(model, element)).replaceAll('\r', '&#13;')}`;
    if (isLong(pending)) {
      chunks.push(Buffer.from(pending));
      pending = '';
    }
    for (const child of element.children) write(child, child.qualifiedName, child.attributes);
    pending += `</${name}>`;
  }

  const attributes = { ...namespacesAt(top), ...top.attributes, 'xmlns:datexViewer': OWN_NAMESPACE };
  write(top, isRenamed ? OWN_ROOT : top.qualifiedName, attributes);
  return Buffer.concat([...chunks, Buffer.from(pending)]);
}
