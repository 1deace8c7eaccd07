import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { assess } from '../../../support/assess.ts';
import { hasCorpus } from '../../../support/corpus.ts';
import { containerJson, payloadJson, pretty, situationJson, textFrom } from '../../../support/feeds-json.ts';
import { writeFiles } from '../../../support/schemas.ts';

const folder = mkdtempSync(join(tmpdir(), 'datex-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ofRule = ({ findings }, id) => findings.filter(({ rule }) => rule === id);
const messageWith = (changes, ids = 'a') => pretty(payloadJson([...ids].map((id) => situationJson(id, changes))));

function savedSet(name, situation) {
  const publication = { properties: { situation: { type: 'array', items: { $ref: '#/definitions/Situation' } } } };
  const definitions = {
    PayloadPublicationG: { type: 'object', properties: { sitSituationPublication: publication } },
    Situation: { type: 'object', ...situation },
  };
  const schema = JSON.stringify({ $schema: 'http://json-schema.org/draft-04/schema#', definitions });
  return writeFiles(join(folder, name), { 'Common.json': schema, 'message.json': messageWith({}) });
}

it('judges by JSON Schemas that are given', async () => {
  const schemas = savedSet('own', { properties: { idG: { type: 'string', maxLength: 1 } } });
  expect(await assess(messageWith({}), { schemas })).toMatchObject({ verdict: 'valid', schema: 'own JSON' });
  const text = pretty(payloadJson(['a', 'b', 'c', 'dd'].map((id) => situationJson(id))));
  const [finding] = ofRule(await assess(text, { schemas }), 'schema');
  expect(finding).toMatchObject({ path: '/payload/situation[4]/idG', situationId: 'dd' });
  expect(textFrom(text, finding)).toBe('"idG": "dd",');
});

it('gives no verdict by JSON Schemas that it could only half check', async () => {
  const message = await assess(messageWith({}), { schemas: savedSet('choice', { oneOf: [{ required: ['x'] }] }) });
  expect(message).toMatchObject({ verdict: 'unchecked', records: 1 });
  expect(ofRule(message, 'schema-missing')[0].message).toMatch(/uses oneOf/);
});

it('reads a member that stands twice, and reports the second', async () => {
  const text = messageWith({}).replace('"versionG": "1",', '$& "versionG": "2",');
  const message = await assess(text, { schemas: savedSet('open', {}) });
  expect(message).toMatchObject({ verdict: 'invalid', records: 1 });
  expect(textFrom(text, ofRule(message, 'json')[0])).toBe('"versionG": "2",');
});

it.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${messageWith({})}`), /byte-order mark/],
  ['UTF-16', Buffer.from(`\uFEFF${messageWith({})}`, 'utf16le'), /UTF-16LE/],
  ['Latin-1', Buffer.from(messageWith({}, 'é'), 'latin1'), /0xE9/],
])('reads JSON with %s, and says so', async (_, bytes, cause) => {
  const message = await assess(bytes);
  expect(message.records).toBe(1);
  expect(ofRule(message, 'encoding').map((finding) => finding.message)).toEqual([expect.stringMatching(cause)]);
});

describe.skipIf(!hasCorpus)('against the official XSDs', () => {
  it('finds the official encoding valid', async () => {
    for (const text of [messageWith({}, 'abc'), pretty(containerJson([situationJson('a')]))]) {
      expect(await assess(text)).toMatchObject({ verdict: 'valid', schema: '3.7' });
    }
  });

  it.each([
    [{ probabilityOfOccurrence: { value: 'certian' } }, /"probabilityOfOccurrence". Did you mean "certain"/, '"value"'],
    [{ severty: { value: 'low' } }, /Did you mean "severity"/, '"severty"'],
    [{ validity: undefined }, /lacks the required member "validity"/, '"sitAccident"'],
    [{ situationRecordVersionTime: '2026-02-30T08:00:00Z' }, /date and time/, '"situationRecordVersionTime"'],
  ])('names the place and the remedy for %j', async (changes, remedy, member) => {
    const text = messageWith(changes);
    const findings = ofRule(await assess(text), 'schema');
    expect(findings).toMatchObject([{ message: expect.stringMatching(remedy), recordId: 'a-1' }]);
    expect(textFrom(text, findings[0]).split(':')[0]).toBe(member);
  });

  it.each([
    [{ probabilityOfOccurrence: 'certain' }, /an enumeration is written as/],
    [{ impact: { numberOfLanesRestricted: '1' } }, /without quotes/],
    [{ accidentType: { value: 'accident' } }, /must be an array/],
    [{ generalPublicComment: [{ comment: 'Slow' }] }, /a text is written as/],
    [{ versionG: undefined, _version: '1' }, /is called "versionG"/],
    [{ severity: null }, /is null/],
  ])('makes one finding of a habit in every record: %j', async (changes, habit) => {
    const message = await assess(messageWith(changes, 'abcdefgh'));
    expect(message).toMatchObject({ verdict: 'invalid', placed: 8 });
    expect(ofRule(message, 'schema')).toMatchObject([{ message: expect.stringMatching(habit), count: 8 }]);
  });
});
