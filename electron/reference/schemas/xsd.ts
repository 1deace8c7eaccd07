import { createHash } from 'node:crypto';
import { namespaceOf } from '../../../shared/document/element.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { XSD_NAMESPACE } from '../../../shared/schema/subset.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { UserError } from '../../platform/user-error.ts';
import { describeJsonSchema, isJsonPath, type JsonSetFacts } from './json-sets.ts';

export const MAX_XSD_FILES = 500;
/** Of one file, and of all files of an upload, a zip or a download together. The largest known set has 1.4 MB. */
export const MAX_XSD_BYTES = 32 * 1024 * 1024;

/** An `xs:import`, `xs:include` or `xs:redefine` that names a file. */
export interface Reference {
  location: string;
  /** Of an import; the others keep the namespace of their file. */
  namespace?: string;
}

export interface Xsd {
  /** Inside its set, with forward slashes. */
  path: string;
  text: string;
  namespace: string;
  version: string;
  references: Reference[];
  /** SHA-256 of the file, where it was read from its own bytes. */
  checksum?: string;
  /** Of the JSON Schema that defines the payload. */
  json?: JsonSetFacts;
  isContainer?: boolean;
}

export const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

export const tooLarge = (name: string): UserError =>
  new UserError(`${name} is larger than the limit of ${MAX_XSD_BYTES / 2 ** 20} MiB for a schema.`);

export const isXsdPath = (path: string): boolean => /\.(xsd|json)$/i.test(path);

/** References come before the first definition, so the bulk of a file need not be parsed. */
function preambleOf(text: string): string {
  const markup = text.matchAll(/<!--.*?(?:-->|$)|<(?:[\w.-]+:)?(complexType|simpleType|element)\s/gs);
  return text.slice(0, markup.find((match) => match[1])?.index);
}

/** Undefined where the text is neither an XML schema nor a JSON Schema. */
export function describeXsd(path: string, text: string): Xsd | undefined {
  if (isJsonPath(path)) return describeJsonSchema(path, text);
  const schema = parseXml(preambleOf(text));
  if (schema?.name !== 'schema' || namespaceOf(schema) !== XSD_NAMESPACE) return undefined;
  const references = schema.children.flatMap((element): Reference[] => {
    const { schemaLocation, namespace } = element.attributes;
    const location = schemaLocation?.trim().replaceAll('\\', '/').replaceAll('%20', ' ');
    return location ? [{ location, namespace }] : [];
  });
  const { targetNamespace = '', version = '' } = schema.attributes;
  return { path, text, namespace: targetNamespace, version, references };
}

export async function readXsd(path: string, bytes: Uint8Array): Promise<Xsd | undefined> {
  const xsd = describeXsd(path, Buffer.concat(await Array.fromAsync(toUtf8([bytes]))).toString());
  return xsd && { ...xsd, checksum: sha256(bytes) };
}
