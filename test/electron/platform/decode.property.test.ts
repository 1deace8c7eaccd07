import { isUtf8 } from 'node:buffer';
import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { toUtf8 } from '../../../electron/platform/bytes/decode.ts';
import { chunkLengths, inChunks } from '../../support/chunks.ts';
import { propertyOptions } from '../../support/property.ts';

async function decode(chunks) {
  const faults = [];
  const output = await Array.fromAsync(toUtf8(chunks, { onFault: (message) => faults.push(message) }));
  return { text: Buffer.concat(output).toString(), faults, isWhole: output.every((chunk) => isUtf8(chunk)) };
}

const declaration = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const padding = fc.nat(9000).map((length) => ' '.repeat(length));

it('gives back any text in any Unicode encoding, at any chunk boundaries', () =>
  fc.assert(
    fc.asyncProperty(
      padding,
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('UTF-8', 'UTF-16LE', 'UTF-16BE'),
      fc.boolean(),
      chunkLengths,
      async (spaces, content, encoding, addBOM, lengths) => {
        const text = `${declaration(encoding)}${spaces}<a>${content}</a>`;
        expect(await decode(inChunks(iconv.encode(text, encoding, { addBOM }), lengths))).toEqual({
          text,
          faults: [],
          isWhole: true,
        });
      },
    ),
    propertyOptions(150),
  ));

it('turns any bytes into the same valid UTF-8, at any chunk boundaries', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('UTF-8', 'ISO-8859-2', 'windows-1252', 'UTF-16', 'nonsense'),
      padding,
      fc.uint8Array({ maxLength: 200 }),
      chunkLengths,
      async (declared, spaces, noise, lengths) => {
        const bytes = Buffer.concat([Buffer.from(declaration(declared) + spaces), noise]);
        expect(await decode(inChunks(bytes, lengths))).toEqual({ ...(await decode([bytes])), isWhole: true });
      },
    ),
    propertyOptions(200),
  ));
