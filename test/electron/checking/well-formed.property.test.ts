import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkMessage } from '../../../electron/checking/check-message.ts';
import { createPool } from '../../../electron/checking/pool.ts';
import { positionsIn } from '../../../shared/document/positions.ts';
import { scanXml } from '../../../shared/document/scan.ts';
import { limitsSchema } from '../../../shared/model/limits.ts';
import { chunkLengths, inChunks } from '../../support/chunks.ts';
import { askLibxml } from '../../support/libxml.ts';
import { propertyOptions } from '../../support/property.ts';
import { contents, elements, epilogs, PREFIXES, prologs } from '../../support/xml-soup.ts';

const options = {
  settings: { updates: 'auto' },
  limits: limitsSchema.parse({}),
  now: 0,
  pool: createPool(() => Promise.reject(new Error('No schema was chosen.'))),
  chooseSchema: async () => ({ missing: 'There is no schema.' }),
};

/** Only the first two situations of a run leave a trace in the skeleton, so there are often two before the rest. */
const messages = fc
  .tuple(
    prologs,
    fc.constantFrom('', '<situation/><situation/>'),
    fc.array(
      fc.oneof(
        contents.map((content) => `<situation>${content}</situation>`),
        elements,
        contents,
        fc.constantFrom(']]<situation/>>', '&#3<situation/>2;'),
      ),
      { maxLength: 3 },
    ),
    // Invisible filling after the end is read, with an error.
    epilogs.filter((epilog) => epilog !== '\u00a0'),
  )
  .map(
    ([prolog, first, parts, epilog]) =>
      `${prolog}<d2LogicalModel${PREFIXES}><payloadPublication>${first}${parts.join('')}</payloadPublication></d2LogicalModel>${epilog}`,
  );

it('judges a message in pieces as libxml2 does whole, with the fault where the scanner finds it in the whole', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(messages, chunkLengths, async (xml, lengths) => {
      const isSound = askLibxml(xml).verdict === 'valid';
      const { assessment, log } = await checkMessage(inChunks(Buffer.from(xml), lengths), options);
      seen.add(isSound);
      // Text around a message is an error too, but the message is read.
      const isSkipped = log.findings.some(({ message }) => message.includes('skipped. Strict parsers refuse'));
      expect(isSkipped ? 'unreadable' : assessment.verdict, assessment.cause).toBe(
        isSound ? 'unchecked' : 'unreadable',
      );
      if (/^\s*[^<\s]/.test(xml) || isSkipped) return;
      const { fault } = scanXml(xml, { strict: true });
      // Whether a "<" was meant as a tag is guessed from the text before it, which a piece lacks.
      if (fault?.kind !== 'syntax' || fault.message.includes('starts no tag')) return;
      const finding = log.findings.find(({ rule }) => rule === 'xml');
      expect(finding, `${fault.message} / ${finding.message}`).toMatchObject(positionsIn(xml)(fault.index));
    }),
    propertyOptions(600),
  );
  expect(seen.size).toBe(2);
});
