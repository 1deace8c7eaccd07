import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { JsonMessage } from '../../../../electron/checking/json/json-message.ts';
import { Spool } from '../../../../electron/checking/json/spool.ts';
import { scanJson } from '../../../../shared/document/json/scan.ts';
import { positionsIn } from '../../../../shared/document/positions.ts';
import { limitsSchema } from '../../../../shared/model/limits.ts';
import { testSupplier } from '../../../support/assess.ts';
import { chunkLengths, inChunks } from '../../../support/chunks.ts';
import { containerJson, reversed, situationJson } from '../../../support/feeds-json.ts';
import { damaged } from '../../../support/json-mutations.ts';
import { propertyOptions } from '../../../support/property.ts';

const ids = fc.array(fc.string({ unit: fc.constantFrom(...'a"\\{}[],é😀\n') }), { maxLength: 5 });
const messages = fc.tuple(ids, fc.boolean(), fc.constantFrom('', '\n', '\r\n')).map(([names, isReversed, lineEnd]) => {
  const message = containerJson(names.map((id) => situationJson(id)));
  return JSON.stringify(isReversed ? reversed(message) : message, null, lineEnd && 1).replaceAll('\n', lineEnd);
});

async function piecesOf(text, lengths, limits = {}) {
  using message = new JsonMessage(limitsSchema.parse(limits));
  await message.read(inChunks(Buffer.from(text), lengths));
  const pieces = [];
  for await (const some of message.pieces()) pieces.push(...some);
  return pieces;
}

it('cuts out every situation with its place, in any chunks', async () => {
  const isCut = async (text, lengths) => {
    const pieces = await piecesOf(text, lengths);
    const { situation } = JSON.parse(text).messageContainer.payload[0].sitSituationPublication;
    expect(pieces.map(({ bytes }) => JSON.parse(bytes))).toEqual(situation);
    for (const [index, { offset, spot }] of pieces.entries()) {
      const position = positionsIn(text)(Buffer.from(text).toString('utf8', 0, offset).length);
      expect(spot).toEqual({ ...position, path: `/messageContainer/payload/situation[${index + 1}]` });
    }
  };
  await fc.assert(fc.asyncProperty(messages, chunkLengths, isCut), propertyOptions(150));
});

it('names the fault that a scan of the whole text meets first', { timeout: 600_000 }, async () => {
  const { ingest } = await testSupplier();
  const agrees = async (text, lengths) => {
    const { fault } = scanJson(text);
    const { verdict, cause, encoding, findings } = await ingest.inspect(inChunks(Buffer.from(text), lengths), {
      updates: 'auto',
    });
    if (!fault) expect(cause ?? 'not DATEX II').toMatch(/not DATEX II/);
    else if (!encoding) expect(verdict).toBe('unreadable');
    else {
      const place = positionsIn(text)(fault.index);
      expect(findings.filter(({ rule }) => rule !== 'encoding')).toMatchObject([{ rule: 'json', ...place }]);
    }
  };
  await fc.assert(fc.asyncProperty(damaged(messages), chunkLengths, agrees), propertyOptions(300));
});

it.each([
  ['pieceBytes', { pieceBytes: 2000 }, { sitSituationPublication: { situation: [{ a: 'x'.repeat(3000) }] } }],
  ['pieceBytes', { pieceBytes: 2000 }, { a: 'x'.repeat(3000) }],
  ['pieceNodes', { pieceNodes: 1000 }, { a: new Array(2000).fill(0) }],
])('stops at limits.%s', async (name, limits, payload) => {
  await expect(piecesOf(JSON.stringify({ payload }), [500], limits)).rejects.toMatchObject({
    fault: { rule: 'limit', message: expect.stringContaining(`limits.${name}`) },
  });
});

it('reads a text again that did not fit in memory', async () => {
  using spool = new Spool(4);
  for (const part of ['abc', 'de', 'fghij', 'k']) await spool.add(Buffer.from(part));
  expect(Buffer.concat(await Array.fromAsync(spool.read())).toString()).toBe('abcdefghijk');
});
