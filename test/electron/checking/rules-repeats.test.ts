import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, assessSequence, savedSchema, testSupplier } from '../../support/assess.ts';
import { hasCorpus } from '../../support/corpus.ts';
import { point, publication, record, situation } from '../../support/feeds.ts';
import { withChoice } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const feed = (options = {}, head = {}) => publication([situation('S', record('R', options))], head);
const edited = (from, to) => feed().replace(from, to);
const graded = ({ findings }) => findings.map(({ rule, severity }) => `${rule} ${severity}`).sort();
const counts = ({ ruleCounts }) => ruleCounts.map(({ rule, severity, count }) => `${count} ${rule} ${severity}`).sort();

const BAD_TIME = '2026-01-05T09:00:00+0100';
const WITH_CHOICE = savedSchema(withChoice(readFileSync(OWN_SCHEMA, 'utf8')));

/** A fault, the rule that finds it too, that rule's own severity, and the message. */
const FAULTS = [
  ['an offset without a colon', 'time-format', 'error', feed({ time: BAD_TIME })],
  ['a bad publication time', 'time-format', 'error', feed({}, { time: BAD_TIME })],
  ['no version time', 'time-missing', 'warning', edited(/<situationRecordVersionTime>.*Time>/, '')],
  ['no publication time', 'time-missing', 'warning', edited(/<publicationTime>.*Time>/, '')],
  ['a misspelt type', 'type-missing', 'warning', edited('"Accident"', '"Acident"')],
  ['no record id', 'id-missing', 'error', edited(' id="R"', '')],
  ['no situation id', 'id-missing', 'error', edited(' id="S"', '')],
  ['no version', 'version-format', 'warning', edited('id="R" version="1"', 'id="R"')],
  ['no location', 'location-missing', 'error', feed({ location: '' })],
  ['a misnamed location', 'location-missing', 'error', edited(/groupOfLocations/g, 'GroupOfLocations')],
  ['a record twice', 'duplicate-id', 'error', publication([situation('A', record('R')), situation('B', record('R'))])],
];
/** What only an official schema judges. */
const DEEPER_FAULTS = [
  ['a decimal comma', 'decimal-comma', 'error', feed({ location: point('52,1') })],
  ['a bare exponent', 'location-out-of-range', 'error', feed({ location: point(52.1, '5.1E') })],
  ['no longitude', 'location-out-of-range', 'error', edited(/<longitude>.*longitude>/, '')],
  ['a nil time', 'time-format', 'error', edited('</overallStartTime>', '$&<overallEndTime xsi:nil="true"/>')],
  ['a misspelt start', 'time-missing', 'warning', edited(/overallStartTime/g, 'overalStartTime')],
  ['a misspelt status', 'not-real', 'warning', edited('>real<', '>Real<')],
];

describe.each([
  ['our own validator', 'built-in', OWN_SCHEMA, FAULTS],
  ['libxml2', 'libxml2', WITH_CHOICE, FAULTS],
  ...(hasCorpus ? [['an official schema', 'built-in', undefined, [...FAULTS, ...DEEPER_FAULTS]]] : []),
])('with %s', (_, validator, schemas, faults) => {
  it.each(faults)('%s is the schema’s error, and a note of %s', async (_fault, rule, severity, xml) => {
    const result = await assess(xml, { schemas });
    expect(result.validator).toBe(validator);
    expect(new Set(graded(result))).toEqual(new Set(['schema error', `${rule} info`]));
    expect(counts(result)).toContain(`1 ${rule} info`);
    expect(graded(await assess(xml, { schemas, rules: { schema: 'off' } }))).toEqual([`${rule} ${severity}`]);
  });

  it('counts repeats past the limit as notes', async () => {
    const situations = Array.from({ length: 1030 }, (_, n) => situation(`S${n}`, record(`R${n}`, { time: BAD_TIME })));
    expect(counts(await assess(publication(situations), { schemas }))).toEqual([
      '1030 schema error',
      '1030 time-format info',
    ]);
  });

  it('keeps the error for a duplicate that the schema lets pass', async () => {
    const xml = publication([situation('A', record('R')), situation('B', record('R', { version: 2 }))]);
    expect(graded(await assess(xml, { schemas }))).toEqual(['duplicate-id error']);
  });
});

describe('a rule keeps its severity', () => {
  const schemas = OWN_SCHEMA;

  it('without a schema', async () => {
    const result = await assess(feed({ time: BAD_TIME }), { schemas: scratchFolder() });
    expect(graded(result)).toEqual(['schema-missing info', 'time-format error']);
  });

  it('where the schema objects to something else', async () => {
    const xml = feed({ version: 'one', location: point('52,1'), details: '' });
    expect(graded(await assess(xml, { schemas }))).toEqual([
      'decimal-comma error',
      'schema error',
      'version-format warning',
    ]);
  });

  it("where the settings lower the schema's findings", async () => {
    const result = await assess(feed({ time: BAD_TIME }), { schemas, rules: { schema: 'warning' } });
    expect(graded(result)).toEqual(['schema warning', 'time-format error']);
  });

  it('when the schema is switched off after the situation was cached', async () => {
    const supplier = await testSupplier({ schemas });
    expect(graded(await supplier.deliver(feed({ time: BAD_TIME })))).toEqual(['schema error', 'time-format info']);
    supplier.target.rules = { schema: 'off' };
    expect(graded(await supplier.deliver(feed({ time: BAD_TIME })))).toEqual(['time-format error']);
  });
});

it('counts the repeats of one large situation as notes, and still shows an error that stands alone', async () => {
  const records = Array.from({ length: 1030 }, (_, n) => record(`R${n}`, { time: BAD_TIME }));
  const xml = publication([situation('S', ...records, record('last', { start: BAD_TIME }))]);
  const [result] = await assessSequence([xml], { schemas: OWN_SCHEMA });
  expect(counts(result)).toEqual(['1 time-format error', '1030 schema error', '1030 time-format info']);
  expect(graded(result)).toContain('time-format error');
});

it('reports a repeated situation once, and its record once', async () => {
  const { findings } = await assess(publication([situation('S'), situation('S')]), { schemas: OWN_SCHEMA });
  expect(findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule)).toEqual(['schema', 'schema']);
  expect(findings.at(-1).message).toBe('The record id "S-1" is used in the earlier situation "S" too.');
});

it('does not call two missing ids a duplicate', async () => {
  const xml = publication([situation('A', record('')), situation('B', record('', { version: 2 }))]);
  expect(graded(await assess(xml, { schemas: OWN_SCHEMA }))).toEqual(['id-missing error', 'id-missing error']);
});
