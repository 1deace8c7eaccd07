import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromJsonSchemas } from '../../../../shared/schema/json/from-json-schemas.ts';
import { fromXsds } from '../../../../shared/schema/json/from-xsds.ts';
import { assess } from '../../../support/assess.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { payloadJson, pretty, situationJson } from '../../../support/feeds-json.ts';
import { jsonMutants } from '../../../support/json-mutations.ts';
import { propertyOptions } from '../../../support/property.ts';

const filesIn = (folder) =>
  Object.fromEntries(readdirSync(corpus(folder)).map((name) => [name, readFileSync(corpus(folder, name), 'utf8')]));
const sample = (name) => JSON.parse(readFileSync(corpus(`feeds/publications/charging/${name}.json`), 'utf8'));

const compiled = new Map();

function ajvFor(set, root) {
  if (compiled.has(set)) return compiled.get(set);
  const ajv = addFormats(new Ajv({ strict: false, allErrors: true, inlineRefs: false, code: { optimize: false } }));
  for (const [name, text] of Object.entries(filesIn(`json-schemas/${set}`))) ajv.addSchema(JSON.parse(text), name);
  return compiled.set(set, ajv.getSchema(`DATEXII_3_${root}.json`)).get(set);
}

const situations = () =>
  payloadJson([
    situationJson('a'),
    situationJson('b', {
      generalPublicComment: [{ comment: { values: [{ lang: 'en', value: 'Slow' }] } }],
      impact: { numberOfLanesRestricted: 1, delays: { delayTimeValue: 60.5 } },
      safetyRelatedMessage: true,
    }),
    situationJson('c', {
      locationReference: {
        locItineraryByIndexedLocations: {
          locationContainedInItinerary: [
            {
              index: 0,
              location: { locLinearLocation: { gmlLineString: { locGmlLineString: { posList: '52 5 52 6' } } } },
            },
          ],
        },
      },
    }),
  ]);

describe.skipIf(!hasCorpus)('the verdict on JSON', () => {
  it.each([
    ['situations, by the XSDs', 'schemas', '3.7', 'D2Payload', situations],
    ['situations', 'json-schemas/3.7', '3.7', 'D2Payload', situations],
    ['a charging table', 'json-schemas/afir-table', 'afir-table', 'D2Payload', () => sample('de-mobilithek-table')],
    [
      'charging statuses',
      'json-schemas/afir-status',
      'afir-status',
      'MessageContainer',
      () => sample('de-enbw-status'),
    ],
  ])('agrees with ajv on mutants of %s', { timeout: 600_000 }, async (_, schemas, set, root, original) => {
    const isValid = ajvFor(set, root);
    const seen = { valid: 0, invalid: 0, unreadable: 0, unchecked: 0 };
    const agrees = async (mutant) => {
      const { verdict, cause, publication } = await assess(pretty(mutant), { schemas: corpus(schemas) });
      seen[verdict]++;
      // The schemas let an empty object pass, but it is no message.
      if (verdict === 'unreadable') expect(cause).toMatch(/not DATEX II|not XML/);
      else if (verdict === 'unchecked')
        expect(publication).not.toMatch(/^(Situation|EnergyInfrastructure\w+)Publication$/);
      else expect(verdict).toBe(isValid(mutant) ? 'valid' : 'invalid');
    };
    await fc.assert(fc.asyncProperty(jsonMutants(original()), agrees), propertyOptions(150));
    expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(5);
  });

  it.each([
    ['de-enbw-table', 'afir-table JSON'],
    ['de-mobilithek-table', 'afir-table JSON'],
    ['de-enbw-status', 'afir-status JSON'],
    ['de-mobilithek-status', 'afir-status JSON'],
  ])('finds %s valid against the profile that it names', async (name, schema) => {
    const message = await assess(pretty(sample(name)), { schemas: corpus('json-schemas') });
    expect(message).toMatchObject({ verdict: 'valid', schema });
  });

  it('counts the errors that ajv does where a profile departs from the standard', async () => {
    const [isValid, table] = [ajvFor('3.7', 'D2Payload'), sample('de-enbw-table')];
    isValid(table);
    const { ruleCounts } = await assess(pretty(table));
    expect(ruleCounts).toContainEqual({ rule: 'schema', severity: 'error', count: isValid.errors.length });
  });

  it('derives from the XSDs every class, member and value that the JSON Schemas have', () => {
    const compared = new Map();
    const PROBES = ['', 'a', 'en', 'EUR', 'Z', '08:00:00', '2026-01-05', '2026-01-05T08:00:00Z', '-1', '0', '400'];
    const facts = ({ type, isClosed, required, members, values, minItems, maxItems, constraints }) => ({
      type,
      isClosed,
      bounds: [minItems ?? 0, maxItems ?? Number.POSITIVE_INFINITY],
      names: [required, members.keys(), values ?? []].map((names) => [...names].sort()),
      accepts: [...PROBES, 'x'.repeat(1025)]
        .filter((probe) => type === 'string' || /^-?\d+$/.test(probe))
        .filter((probe) => constraints.every(({ test }) => test(probe))),
    });
    function compare(derived, official, path) {
      if (compared.get(derived) === official) return;
      compared.set(derived, official);
      expect(facts(derived), path).toEqual(facts(official));
      if (derived.items) compare(derived.items, official.items, path);
      for (const [name, member] of derived.members) compare(member, official.members.get(name), `${path}/${name}`);
    }
    const derived = fromXsds(Object.values(filesIn('schemas/3.7')));
    compare(derived.payload, fromJsonSchemas(filesIn('json-schemas/3.7')).payload, 'payload');
    expect(compared.size).toBeGreaterThan(1000);
  });
});
