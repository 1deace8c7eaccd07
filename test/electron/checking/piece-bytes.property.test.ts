import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { pieceLocator } from '../../../electron/checking/locate.ts';
import { scanPiece, scanPieceBytes } from '../../../electron/checking/well-formed.ts';
import { scanUtf8 } from '../../../shared/document/scan.ts';
import { limitsSchema } from '../../../shared/model/limits.ts';
import { mutated, mutations } from '../../support/mutations.ts';
import { propertyOptions } from '../../support/property.ts';
import { contents, PREFIXES } from '../../support/xml-soup.ts';

const limits = limitsSchema.parse({});
/** The last three are names in Latin-1 alone, in UTF-8 alone, and a forbidden character. */
const beyondAscii = fc.constantFrom(
  '',
  '<t a="é’🚧">\ufeffÉ\r\n🚧&amp;ß</t><u/>',
  '<t><![CDATA[é]]><!--ü--></t><u/>',
  '<a÷/>',
  '<é é="1"/>',
  '<t>\uffff</t>',
);
const pieces = fc
  .tuple(beyondAscii, contents, fc.option(mutations, { freq: 2 }))
  .map(([first, content, changes]) =>
    mutated(`<root${PREFIXES}>${first}${content}</root>`, changes ?? []).toWellFormed(),
  );

const plain = (element, locate) => ({
  name: [element.qualifiedName, element.namespace],
  attributes: Object.entries(element.attributes),
  texts: [element.text, element.strayText],
  spot: locate(element),
  children: element.children.map((child) => plain(child, locate)),
});

it('finds the same tree, places and faults in a piece’s bytes as in its text', () => {
  const undecoded = new Set();
  fc.assert(
    fc.property(pieces, (xml) => {
      const bytes = Buffer.from(xml);
      const [ofBytes, ofText] = [scanPieceBytes(bytes, undefined, limits), scanPiece(xml, undefined, limits)];
      expect(ofBytes.fault).toEqual(ofText.fault);
      if (!ofText.root) return;
      expect(plain(ofBytes.root, ofBytes.locate)).toEqual(plain(ofText.root, pieceLocator(ofText.root, xml)));
      if (bytes.length > xml.length)
        undecoded.add(Boolean(scanUtf8(bytes, bytes.toString('latin1'), { strict: true })));
    }),
    propertyOptions(2000),
  );
  expect(undecoded.size).toBe(2);
});
