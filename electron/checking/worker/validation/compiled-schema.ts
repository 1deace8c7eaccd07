import type { XsdValidator } from 'libxml2-wasm';
import { children, type XmlElement } from '../../../../shared/document/element.ts';
import { parseXml } from '../../../../shared/document/parse.ts';
import { escapeXml } from '../../../../shared/document/write.ts';
import {
  type ExpandedName,
  readSchemaModel,
  type SchemaModel,
  XSD_NAMESPACE,
} from '../../../../shared/schema/model.ts';
import type { SchemaSet } from '../../../reference/schemas/schema-source.ts';
import { compileXsd, selfContained } from './libxml.ts';

export const BATCH_NAMESPACE = 'urn:datex-viewer:batch';
/** The element for a part that the schema gives no type, such as one inside an open extension. */
export const UNTYPED = 'untyped';

/**
 * A schema set, with one more root element `batch` that takes any number of elements, and an element for each of the
 * set's types. Renamed to its type's element, any part of a message can be validated by itself, so a fault in the head
 * or in a neighbour hides nothing.
 */
export interface CompiledSchema {
  model: SchemaModel;
  validator: XsdValidator;
  elementFor: Map<ExpandedName, string>;
}

/** One file for each namespace: one that no other file includes, and that others import, if they do. */
function entryFiles(schemas: Map<string, XmlElement>): Map<string, string> {
  const named = (kind: string): (string | undefined)[] =>
    [...schemas.values()]
      .flatMap((schema) => children(schema, kind))
      .map(({ attributes }) => attributes.schemaLocation);
  const [included, imported] = [named('include'), named('import')];
  const entries = new Map<string, string>();
  for (const [file, { attributes }] of schemas) {
    const namespace = attributes.targetNamespace ?? '';
    if (!included.includes(file) && (!entries.has(namespace) || imported.includes(file))) entries.set(namespace, file);
  }
  return entries;
}

export function compileSchema(set: SchemaSet): CompiledSchema {
  const files = selfContained(set.files);
  const schemas = new Map(
    [...files].flatMap(([name, text]) => [parseXml(text) ?? []].flat().map((root) => [name, root])),
  );
  const entries = entryFiles(schemas);
  const included = [...schemas.values()].flatMap((schema) => children(schema, 'include'));
  const used = [...entries.values(), ...included.map(({ attributes }) => attributes.schemaLocation)];
  const model = readSchemaModel([...files].filter(([name]) => used.includes(name)).map(([, text]) => text));
  const imports = [...entries].map(([namespace, file]) => {
    const attribute = namespace ? ` namespace="${escapeXml(namespace)}"` : '';
    return `<xs:import${attribute} schemaLocation="${file}"/>`;
  });
  const referred = [...model.types.values()].flatMap(({ elements }) => elements.map(({ type }) => type));
  const named = [...model.types].filter(([, type]) => !type.anonymous && entries.has(type.namespace));
  const types = new Set([...named.map(([name]) => name), ...referred.filter((type) => type.includes(XSD_NAMESPACE))]);
  const elementFor = new Map([...types].map((type, index) => [type, `t${index}`]));
  const elements = [...elementFor].map(([type, element]) => {
    const [namespace = '', name] = type.slice(1).split('}');
    return `<xs:element name="${element}" type="${name}" xmlns="${escapeXml(namespace)}"/>`;
  });
  const main =
    `<xs:schema xmlns:xs="${XSD_NAMESPACE}" targetNamespace="${BATCH_NAMESPACE}">${imports.join('')}` +
    '<xs:element name="batch"><xs:complexType><xs:sequence>' +
    '<xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/>' +
    `</xs:sequence></xs:complexType></xs:element><xs:element name="${UNTYPED}"/>${elements.join('')}</xs:schema>`;
  return { model, validator: compileXsd(main, files), elementFor };
}
