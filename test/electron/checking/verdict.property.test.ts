import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { visit } from '../../../shared/document/element.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { positionsIn } from '../../../shared/document/positions.ts';
import { isPiece } from '../../../shared/publications/pieces.ts';
import { testSupplier } from '../../support/assess.ts';
import { chunkLengths, inChunks } from '../../support/chunks.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { elementMutation, mutatorOf } from '../../support/element-mutations.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { askLibxml, validatorOfFile } from '../../support/libxml.ts';
import { mutated, mutations } from '../../support/mutations.ts';
import { propertyOptions } from '../../support/property.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const XSDS = {
  1: corpus('schemas/1.0/DATEXIISchema_1_0_1_0.xsd'),
  2: corpus('schemas/2.3/DATEXIISchema_2_2_3.xsd'),
  3: corpus('schemas/3.7/DATEXII_3_D2Payload.xsd'),
  container: corpus('schemas/3.7/DATEXII_3_MessageContainer.xsd'),
};
const validators = new Map();

/** XSD allows white space around a time or a type, and a blank CDATA section among elements. libxml2 does not. */
const forLibxml = (xml) =>
  xml
    .replace(/>\s*(\d{4}-[\dT:-]+Z)\s*</g, '>$1<')
    .replace(/(?<=:type=")\s*([\w:]+)\s*"/g, '$1"')
    .replace(/(?<=>\s*)<!\[CDATA\[]]>/g, '');

/** One supplier takes all messages, so that results kept from earlier ones are put to the test too. */
async function bothFor(xsd) {
  if (!validators.has(xsd)) validators.set(xsd, validatorOfFile(xsd));
  const { ingest, store, target } = await testSupplier(xsd === OWN_SCHEMA ? { schemas: dirname(xsd) } : {});
  return async (xml, lengths = [65_536]) => {
    const theirs = askLibxml(forLibxml(xml), validators.get(xsd));
    const ours = await ingest.deliver(target, inChunks(Buffer.from(xml), lengths), { channel: 'push', source: 'test' });
    expect(ours.cause ?? '').not.toMatch(/failed to process/);
    return { theirs, ours, findings: store.messages.findings(ours.id).filter(({ rule }) => rule === 'schema') };
  };
}

describe('the verdict on a damaged message', { timeout: 3_600_000 }, () => {
  async function agrees(xsd, xml) {
    const ask = await bothFor(xsd);
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(mutations, chunkLengths, async (changes, lengths) => {
        const text = mutated(xml, changes);
        const { theirs, ours } = await ask(text, lengths);
        // A message that has lost its root, or is in another namespace, is no DATEX II or has no schema.
        const isForeign = ours.verdict === 'unchecked' || ours.cause?.includes('not DATEX II');
        // Text around a message is an error too, but the message is read.
        const isIllFormed = ours.ruleCounts.some(({ rule, severity }) => rule === 'xml' && severity === 'error');
        if (!isForeign || theirs.verdict !== 'invalid')
          expect(isIllFormed ? 'unreadable' : ours.verdict, text).toBe(theirs.verdict);
        seen.add(theirs.verdict);
      }),
      propertyOptions(80),
    );
    expect(seen.size).toBe(3);
  }
  const version2 = publication([
    situation('A'),
    situation('B', record('B-1'), record('B-2')),
    situation('C'),
    situation('D'),
  ]);

  it("is libxml2's", () => agrees(OWN_SCHEMA, version2));

  it.skipIf(!hasCorpus)("is libxml2's under the official version 2 schema", () => agrees(XSDS[2], version2));

  it.skipIf(!hasCorpus)("is libxml2's under the official version 3 schemas", () =>
    agrees(XSDS.container, container(['A', 'B', 'C'].map((id) => situationV3(id)))),
  );
});

describe('the faults of a mutated message', { timeout: 3_600_000 }, () => {
  /** With one start tag a line, a line tells the element. */
  const tagALine = (xml) =>
    xml
      .replace(/\s+/g, ' ')
      .replace(/ ?([<>]) ?/g, '$1')
      .replace(/><(?!\/)/g, '>\n<');

  function withFirstPieces(xml, count) {
    const pieces = [];
    visit(parseXml(xml), (element) => isPiece(element) && pieces.push(element));
    const rest = pieces.slice(count).filter(({ parent }) => parent === pieces[count].parent);
    return rest.length ? xml.slice(0, rest[0].start) + xml.slice(rest.at(-1).end) : xml;
  }

  function parentLines(xml) {
    const positionOf = positionsIn(xml);
    const lines = new Map();
    visit(parseXml(xml), ({ start, parent }) => lines.set(positionOf(start).line, positionOf(parent?.start ?? 0).line));
    return lines;
  }

  async function agrees(xsd, xml, runs, mostChanges) {
    const ask = await bothFor(xsd);
    const mutate = mutatorOf(tagALine(xml));
    expect((await ask(mutate([]))).ours).toMatchObject({ verdict: 'valid', validator: 'built-in' });
    let places = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(elementMutation, { minLength: 1, maxLength: mostChanges }), async (changes) => {
        const text = mutate(changes);
        const { theirs, ours, findings } = await ask(text);
        const said = JSON.stringify([theirs.errors, findings], null, 1);
        expect(ours.verdict, said).toBe(theirs.verdict);
        // An element was moved away from its prefix's declaration, and we stop at the first such fault.
        if (theirs.verdict === 'unreadable') return;
        const lines = new Set(findings.map(({ line }) => line));
        const parents = parentLines(text);
        // libxml2 reports a child where only text may stand at the child or at the parent, as it sees fit.
        const missed = theirs.errors.filter(({ line }) => !lines.has(line) && !lines.has(parents.get(line)));
        expect(missed, said).toEqual([]);
        places += theirs.errors.length;
      }),
      propertyOptions(runs),
    );
    expect(places).toBeGreaterThan(0);
  }

  it('are where libxml2 finds them, in a message of many batches', () =>
    agrees(OWN_SCHEMA, publication(Array.from({ length: 1200 }, (_, id) => situation(id))), 4, 20));

  it.skipIf(!hasCorpus).each([
    ['situations/gb-ha-v1-unplanned.xml', 1],
    ['other/gb-ha-v1-journeytimes.xml', 1],
    ['other/gb-ha-v1-predefinedlocations.xml', 1],
    ['situations/hu-utinform-construction-works.xml', 2],
    ['other/no-npra-measureddata.xml', 2],
    ['other/no-npra-sitetable.xml', 2],
    ['other/de-aachen-parking-static.xml', 2],
    ['situations/nl-ndw-actueel-beeld-v3.xml', 'container'],
    ['other/no-npra-traveltime-v3.xml', 'container'],
    ['situations/lu-cita-v3.xml', 3],
  ])('are where libxml2 finds them, in %s', (file, version) =>
    agrees(XSDS[version], withFirstPieces(readFileSync(corpus('feeds', file), 'utf8'), 4), 15, 3),
  );
});
