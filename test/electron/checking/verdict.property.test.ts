import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as fc from 'fast-check';
import {
  XmlBufferInputProvider,
  XmlDocument,
  XmlValidateError,
  XsdValidator,
  xmlRegisterInputProvider,
} from 'libxml2-wasm';
import { describe, expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { chunkLengths, inChunks } from '../../support/chunks.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { mutated, mutations } from '../../support/mutations.ts';
import { propertyOptions } from '../../support/property.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

function wholeDocumentValidator(xsd) {
  const files = Object.fromEntries(
    readdirSync(dirname(xsd)).map((name) => [name, readFileSync(join(dirname(xsd), name))]),
  );
  xmlRegisterInputProvider(new XmlBufferInputProvider(files));
  const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(files[basename(xsd)], { url: basename(xsd) }));
  return (xml) => {
    let document: XmlDocument | undefined;
    try {
      // The one correction that changes a verdict: XSD allows white space around a time.
      document = XmlDocument.fromBuffer(Buffer.from(xml.replace(/>\s*(\d{4}-[\dT:-]+Z)\s*</g, '>$1<')));
      validator.validate(document);
      return 'valid';
    } catch (error) {
      // XML allows such a namespace, and so do xmllint and we. Only this build of libxml2 does not.
      fc.pre(!error.message.includes('is not a valid URI'));
      return error instanceof XmlValidateError ? 'invalid' : 'unreadable';
    } finally {
      document?.dispose();
    }
  };
}

async function agreesWithWholeDocument(xsd, xml) {
  const expectedVerdict = wholeDocumentValidator(xsd);
  const { ingest, target } = await testSupplier({ schemas: dirname(xsd) });
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(mutations, chunkLengths, async (changes, lengths) => {
      const text = mutated(xml, changes);
      const expected = expectedVerdict(text);
      // One supplier takes them all, so that results kept from earlier messages are put to the test too.
      const message = await ingest.deliver(target, inChunks(Buffer.from(text), lengths), {
        channel: 'push',
        source: 'test',
      });
      expect(message.cause ?? '').not.toMatch(/failed to process/);
      // A message that has lost its namespace or its root has no schema, or is no DATEX II.
      const isForeign =
        expected === 'invalid' && (message.verdict === 'unchecked' || message.cause?.includes('not DATEX II'));
      if (!isForeign) expect(message.verdict, text).toBe(expected);
      seen.add(expected);
    }),
    propertyOptions(150),
  );
  expect(seen.size).toBe(3);
}

describe('the batched verdict on a mutated message', { timeout: 3_600_000 }, () => {
  const version2 = publication([
    situation('A'),
    situation('B', record('B-1'), record('B-2')),
    situation('C'),
    situation('D'),
  ]);

  it('agrees with whole-document validation', () => agreesWithWholeDocument(OWN_SCHEMA, version2));

  it.skipIf(!hasCorpus)('agrees under the official version 2 schema', () =>
    agreesWithWholeDocument(corpus('schemas/2.3/DATEXIISchema_2_2_3.xsd'), version2),
  );

  it.skipIf(!hasCorpus)('agrees under the official version 3 schemas', () =>
    agreesWithWholeDocument(
      corpus('schemas/3.7/DATEXII_3_MessageContainer.xsd'),
      container(['A', 'B', 'C'].map((id) => situationV3(id))),
    ),
  );
});
