import { posix } from 'node:path';
import {
  type ErrorDetail,
  ParseOption,
  XmlBufferInputProvider,
  XmlDocument,
  XmlValidateError,
  XsdValidator,
  xmlCleanupInputProvider,
  xmlRegisterInputProvider,
} from 'libxml2-wasm';

// The splitter has enforced the limits and refused entities, so libxml2's own lower limits are lifted.
const OPTIONS =
  ParseOption.XML_PARSE_HUGE |
  ParseOption.XML_PARSE_COMPACT |
  ParseOption.XML_PARSE_NONET |
  ParseOption.XML_PARSE_NO_XXE;

/** Parses a document, and returns what the validator has against it. */
export function parseAndValidate(xml: Uint8Array, validator: XsdValidator): ErrorDetail[] {
  let document: XmlDocument | undefined;
  // Faults come as exceptions, whose stacks would take longer to record than a small message takes to validate.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    document = XmlDocument.fromBuffer(xml, { option: OPTIONS });
    validator.validate(document);
    return [];
  } catch (error) {
    if (error instanceof XmlValidateError) return error.details;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    document?.dispose();
  }
}

/** libxml2 runs without a file system, so `files` is all that an import can reach. */
export function compileXsd(main: string, files: Map<string, string>): XsdValidator {
  const buffers = Object.fromEntries([...files].map(([name, text]) => [name, Buffer.from(text)]));
  xmlRegisterInputProvider(new XmlBufferInputProvider(buffers));
  try {
    return XsdValidator.fromDoc(XmlDocument.fromBuffer(Buffer.from(main), { url: 'main.xsd' }));
  } catch (error) {
    const details = error instanceof XmlValidateError ? error.details : [];
    const reason = details.find(({ level }) => level >= 2) ?? (error as Error);
    throw new Error(reason.message.replace(/\{[^}]*\}/g, '').trim());
  } finally {
    xmlCleanupInputProvider();
  }
}

/**
 * A set's files under plain names, as UTF-8, each import pointing at one of them: by its path, else by its file name,
 * since profiles often name each other by web address.
 */
export function selfContained(files: Record<string, string>): Map<string, string> {
  const paths = Object.keys(files);
  const plainName = (path: string, location: string): string => {
    const wanted = location.replaceAll('\\', '/').replaceAll('%20', ' ');
    const exact = paths.indexOf(posix.join(posix.dirname(path), wanted));
    const name = posix.basename(wanted).toLowerCase();
    const index = exact >= 0 ? exact : paths.findIndex((other) => posix.basename(other).toLowerCase() === name);
    return index < 0 ? 'missing.xsd' : `${index}.xsd`;
  };
  return new Map(
    Object.entries(files).map(([path, text], index) => [
      `${index}.xsd`,
      text
        .replace(/^\s*<\?xml[^>]*>/, '')
        .replace(/(?<=\sschemaLocation\s*=\s*["'])[^"']*/g, (location) => plainName(path, location)),
    ]),
  );
}
