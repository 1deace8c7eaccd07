import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, testSupplier } from '../../../support/assess.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import {
  containerJson,
  payloadJson,
  pretty,
  publicationJson,
  reversed,
  situationJson,
  textFrom,
} from '../../../support/feeds-json.ts';
import { container, situationV3 } from '../../../support/feeds-v3.ts';

const situations = (...ids) => ids.map((id) => situationJson(id));

it('gives the records that the same message gives in XML', async () => {
  const [json, xml] = [await testSupplier(), await testSupplier()];
  await json.deliver(pretty(containerJson(situations('a', 'b', 'c'))));
  await xml.deliver(container(['a', 'b', 'c'].map((id) => situationV3(id))));
  const summaries = async (supplier) => (await supplier.rows()).map(({ summary }) => summary);
  expect(await summaries(json)).toHaveLength(3);
  expect(await summaries(json)).toEqual(await summaries(xml));
});

it('tells a snapshot from a delta by exchange information that comes last or first', async () => {
  const supplier = await testSupplier();
  await supplier.deliver(pretty(containerJson(situations('a', 'b'))));
  await supplier.deliver(pretty(reversed(containerJson(situations('c'), 'deltaPull'))), { channel: 'pull' });
  expect(await supplier.states()).toEqual({ 'a-1': 'live', 'b-1': 'live', 'c-1': 'live' });
  await supplier.deliver(pretty(containerJson(situations('c'), 'snapshotPush')));
  expect(await supplier.states()).toEqual({ 'a-1': 'ended', 'b-1': 'ended', 'c-1': 'live' });
});

it('takes a record with its members in another order for unchanged', async () => {
  const supplier = await testSupplier({ channel: 'pull' });
  await supplier.deliver(pretty(payloadJson(situations('a'))));
  const again = await supplier.deliver(pretty(reversed(payloadJson(situations('a'), '2026-01-05T09:01:00Z'))));
  expect(again).toMatchObject({ country: 'nl', records: 1, changes: { added: 0, updated: 0, ended: 0 } });
  expect(again.findings.map(({ rule }) => rule)).not.toContain('changed-without-version');
});

it('keeps the text of a record as it was received', async () => {
  const supplier = await testSupplier();
  const text = pretty(payloadJson(situations('a')));
  await supplier.deliver(text);
  const raw = supplier.store.records.xml((await supplier.rows())[0].revision);
  expect(text).toContain(raw.situation);
  expect(JSON.parse(raw.record)).toEqual(situationJson('a').situationRecord[0]);
});

it('gives the line, column and path of what a rule finds', async () => {
  const far = { locPointLocation: { coordinatesForDisplay: { latitude: 152.1, longitude: 5.1 } } };
  const message = payloadJson([...situations('ä😀', 'b', 'c'), situationJson('d', { locationReference: far })]);
  for (const text of [pretty(message), JSON.stringify(message)]) {
    const finding = (await assess(text)).findings.find(({ rule }) => rule === 'location-out-of-range');
    expect(finding.path).toMatch(/^\/payload\/situation\[4]\/situationRecord\/locationReference\/coordinatesForD/);
    expect(textFrom(text, finding)).toMatch(/^"(coordinatesForDisplay|latitude)"/);
  }
});

const publication = publicationJson(situations('a', 'b', 'c'));
const { payload } = payloadJson(publication.situation);

it.each([
  ['a container without its name', containerJson(publication.situation).messageContainer],
  ['a list of payloads', { payload: [payload] }],
  ['a list at the top', [payload]],
  ['a payload without its name', payload],
  ['a bare publication', publication],
  ['a publication named by its feed type', { D2Payload: { feedType: 'SituationPublication', ...publication } }],
  ['a long prefix', { payload: { situationSituationPublication: publication } }],
  ['an envelope of the supplier', { ok: true, data: { payload } }],
])('reads %s', async (_, message) => {
  for (const form of [message, reversed(message)]) {
    const read = { encoding: 'json', version: '3', publication: 'SituationPublication', creator: 'TEST', placed: 3 };
    expect(await assess(pretty(form))).toMatchObject(read);
  }
});

describe('bad JSON', () => {
  const good = pretty(payloadJson(situations('a', 'b', 'c', 'd')));

  it.each([
    ['a trailing comma', good.replace('"idG": "c-1",', '"x": [1,],'), /Remove the comma/, ',],'],
    ['a trailing comma after the situations', good.replace(/}(\s*]\s*}\s*}\s*})$/, '},$1'), /Remove the comma/, ','],
    ['a missing comma', good.replace('"idG": "d",', '"idG": "d"'), /Add the comma/, '"headerInformation": {'],
    ['a bad escape', good.replace('"c-1"', '"c\\x"'), /\\x is no escape/, '\\x",'],
    ['a lost quote', good.replace('"b-1"', '"b-1'), /past the end of its line/, ''],
    ['single quotes', good.replace('"payload"', "'payload'"), /double quotes/, "'payload': {"],
    ['a comment', good.replace('"lang"', '// ok\n"lang"'), /no comments/, '// ok'],
    ['a number that is none', good.replace('52.1', 'NaN'), /"NaN" is no value/, 'NaN,'],
    ['two documents', `${good}\n${good}`, /second document/, '{'],
    ['other JSON', '{"error":"quota"}', /JSON, but not DATEX II.*quota/, '{"error":"quota"}'],
    ['an empty payload', '{"payload":[]}', /not DATEX II/, '{"payload":[]}'],
  ])('names the place and cause of %s', async (_, text, cause, rest) => {
    const { verdict, findings } = await assess(text);
    expect({ verdict, findings }).toMatchObject({ verdict: 'unreadable', findings: [{ rule: 'json' }] });
    expect(findings[0].message).toMatch(cause);
    expect(textFrom(text, findings[0])).toBe(rest);
  });

  it.each([
    [`// exported\n${good}`, /Text \("\/\/ exported"\) stands before the JSON/],
    [`HTTP/1.1 200 OK\r\n\r\n${good}`, /HTTP headers.*Remove them/],
    [JSON.stringify(good), /inside a JSON string/],
  ])('says what stands around it (%#)', async (text, cause) => {
    expect((await assess(text)).cause).toMatch(cause);
  });

  it('refuses nesting past the limit, inside and outside a situation', async () => {
    const deep = `${'['.repeat(5000)}${']'.repeat(5000)}`;
    for (const text of [good.replace('"b-1"', deep), good.replace('"en"', deep)]) {
      expect((await assess(text)).findings).toMatchObject([
        { rule: 'limit', message: expect.stringMatching(/nested/) },
      ]);
    }
  });

  it('ends no record when a snapshot is cut off', async () => {
    const supplier = await testSupplier({ channel: 'pull' });
    await supplier.deliver(good);
    for (const end of [1, good.indexOf('"b-1"') + 2, good.lastIndexOf('{', good.indexOf('"idG": "d"')), -1]) {
      const cut = await supplier.deliver(good.slice(0, end));
      expect(cut).toMatchObject({ outcome: 'unreadable', encoding: 'json', cause: expect.stringMatching(/cut off/) });
    }
    expect(Object.values(await supplier.states())).toEqual(['live', 'live', 'live', 'live']);
  });
});

it.skipIf(!hasCorpus).each([
  ['gb-nationalhighways-closures', 4, 4],
  ['eu-datex-accident', 1, 0],
  ['eu-datex-snapshotpull', 1, 1],
  ['co-sinitt-roadworks-v35', 1, 1],
  ['co-sinitt-situations-v31', 3, 3],
])('reads the records of %s', async (name, records, placed) => {
  const message = await assess(readFileSync(corpus(`feeds/publications/json/${name}.json`)));
  expect(message).toMatchObject({ publication: 'SituationPublication', records, placed });
  expect(message.findings.map(({ rule }) => rule)).not.toContain('type-missing');
});
