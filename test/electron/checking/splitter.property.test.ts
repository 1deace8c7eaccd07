import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Splitter } from '../../../electron/checking/splitter.ts';
import { limitsSchema } from '../../../shared/model/limits.ts';
import { chunkLengths, inChunks } from '../../support/chunks.ts';
import { inEnvelope, publication, record, situation } from '../../support/feeds.ts';
import { mutated, mutations } from '../../support/mutations.ts';
import { propertyOptions } from '../../support/property.ts';

function split(chunks) {
  const splitter = new Splitter(limitsSchema.parse({}));
  const pieces = [];
  for (const chunk of [...chunks, undefined]) {
    for (const piece of splitter.push(chunk)) pieces.push({ ...piece, bytes: piece.bytes.toString() });
  }
  return { pieces, rest: splitter.finish()?.bytes.toString(), skeleton: splitter.skeleton };
}

const decoys = fc.array(
  fc.constantFrom(
    '<!-- </situation> -->',
    '<![CDATA[</situation><situation>]]>',
    '<?x </situation>?>',
    '<situation a="/>" b=\'">\'></situation>',
    '<situation/>',
    '🚧',
    'é\r\n',
    '\r',
    '\n',
  ),
  { maxLength: 4 },
);

it('cuts out exactly the situations, with their lines and columns, at any chunk boundaries', () =>
  fc.assert(
    fc.property(fc.array(decoys, { maxLength: 5 }), fc.boolean(), chunkLengths, (contents, isOneLine, lengths) => {
      const layOut = (xml) => (isOneLine ? xml.replaceAll('\n', '') : xml);
      const situations = contents.map((parts, id) =>
        layOut(situation(`S${id}`, record('R', { comment: parts.join('') }))),
      );
      const xml = layOut(inEnvelope(publication(situations)));
      const expected = situations.map((bytes) => {
        const before = xml.slice(0, xml.indexOf(bytes));
        const lines = before.split(/\r\n|\r|\n/);
        return {
          bytes,
          offset: Buffer.byteLength(before),
          spot: { line: lines.length, column: [...lines.at(-1)].length + 1 },
        };
      });
      expect(split(inChunks(Buffer.from(xml), lengths)).pieces).toMatchObject(expected);
    }),
    propertyOptions(200),
  ));

it('cuts a damaged message the same way at any chunk boundaries', () =>
  fc.assert(
    fc.property(mutations, chunkLengths, (changes, lengths) => {
      const bytes = Buffer.from(mutated(publication(['A', 'B', 'C'].map((id) => situation(id))), changes));
      expect(split(inChunks(bytes, lengths))).toEqual(split([bytes]));
    }),
    propertyOptions(400),
  ));
