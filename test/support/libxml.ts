import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as fc from 'fast-check';
import {
  XmlBufferInputProvider,
  XmlDocument,
  XmlValidateError,
  XsdValidator,
  xmlCleanupInputProvider,
  xmlRegisterInputProvider,
} from 'libxml2-wasm';

/** libxml2's opinion of a whole document: `{ verdict, errors }`. Without a validator, all that is well-formed is valid. */
export function askLibxml(xml, validator?) {
  let document: XmlDocument | undefined;
  try {
    document = XmlDocument.fromBuffer(Buffer.from(xml));
    validator?.validate(document);
    return { verdict: 'valid', errors: [] };
  } catch (error) {
    // XML allows such a namespace, and so do xmllint and we. Only this build of libxml2 does not.
    fc.pre(!error.message.includes('is not a valid URI'));
    return { verdict: error instanceof XmlValidateError ? 'invalid' : 'unreadable', errors: error.details };
  } finally {
    document?.dispose();
  }
}

export const validatorOfText = (xsd, url?) => XsdValidator.fromDoc(XmlDocument.fromBuffer(Buffer.from(xsd), { url }));

export function validatorOfFile(path) {
  const folder = dirname(path);
  const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  xmlRegisterInputProvider(new XmlBufferInputProvider(files));
  try {
    return validatorOfText(files[basename(path)], basename(path));
  } finally {
    xmlCleanupInputProvider();
  }
}
