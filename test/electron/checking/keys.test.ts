import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, savedSchema, testSupplier } from '../../support/assess.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { publication, record, situation, V2 } from '../../support/feeds.ts';
import { withChoice } from '../../support/schemas.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const V1 = 'http://datex2.eu/schema/1_0/1_0';
const OWN_XSD = readFileSync(OWN_SCHEMA, 'utf8');
/** Version 1 has no constraints, and makes each id an `xs:ID`. */
const XSD_1 = OWN_XSD.replaceAll(V2, V1)
  .replace(/<xs:unique.*/g, '')
  .replaceAll('name="id" type="xs:string"', 'name="id" type="xs:ID"');
const version1 = (situations) => publication(situations).replace(V2, V1);

/** Each as the text of its line and its message. */
const schemaErrors = (xml, { findings }) =>
  findings
    .filter(({ rule }) => rule === 'schema')
    .map(({ line, message }) => [line, xml.split('\n')[line - 1], message]);
const usedTwice = (xml, tag, id) => [
  xml.split('\n').findLastIndex((line) => line.startsWith(tag)) + 1,
  expect.stringContaining(tag),
  expect.stringContaining(`The id "${id}" is used twice`),
];

describe.each([
  ['built-in', savedSchema(XSD_1)],
  ['libxml2', savedSchema(withChoice(XSD_1))],
])('a version 1 id that is used twice, under the validator %s,', (validator, schemas) => {
  it('is found between the first batch and the last', async () => {
    const between = Array.from({ length: 1000 }, (_, id) => situation(`S${id}`));
    const xml = version1([situation('A'), ...between, situation('Z', record('A'))]);
    const result = await assess(xml, { schemas });
    expect(result).toMatchObject({ verdict: 'invalid', validator });
    expect(schemaErrors(xml, result)).toEqual([usedTwice(xml, '<situationRecord xsi:type="Accident" id="A"', 'A')]);
  });

  it('is neither carried into the next message nor missed in situations seen before', async () => {
    const supplier = await testSupplier({ schemas });
    const [first, second] = [situation('A', record('R')), situation('B', record('R'))];
    const verdicts = [];
    for (const situations of [[first, second], [second], [first], [second, first], [first, first], [first]]) {
      verdicts.push((await supplier.deliver(version1(situations))).verdict);
    }
    expect(verdicts).toEqual(['invalid', 'valid', 'valid', 'invalid', 'invalid', 'valid']);
  });
});

it.skipIf(!hasCorpus)('finds an id of the head again in a piece, and reports it there', async () => {
  const xml = readFileSync(corpus('cases/verdicts/v1-duplicate-id-missed.xml'), 'utf8');
  expect(schemaErrors(xml, await assess(xml))).toEqual([usedTwice(xml, '<predefinedLocation id', 'L1')]);
});

describe('a constraint', () => {
  const constraint = (name, selected, field = 'id') =>
    `<xs:unique name="${name}" xmlns:o="urn:other"><xs:selector xpath=".//${selected}"/><xs:field xpath="@${field}"/></xs:unique>`;
  const withConstraint = (added) => ({ schemas: savedSchema(OWN_XSD.replace('</xs:element>', `${added}$&`)) });

  it('is not hidden by one on the same name in another namespace', async () => {
    const options = withConstraint(constraint('other', 'o:situation'));
    expect(await assess(publication([situation('A'), situation('A', record('R'))]), options)).toMatchObject({
      verdict: 'invalid',
      validator: 'built-in',
    });
  });

  it.each([
    [
      'on another attribute than the id',
      constraint('versions', 't:situation', 'version'),
      [situation('A'), situation('B')],
    ],
    [
      'beside another on the same element',
      constraint('ids', 't:situationRecord'),
      [situation('A', record('R'), record('R', { version: 2 }))],
    ],
  ])('%s is judged too', async (_, added, situations) => {
    expect((await assess(publication(situations), withConstraint(added))).verdict).toBe('invalid');
  });
});
