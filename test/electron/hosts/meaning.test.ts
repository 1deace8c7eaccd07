import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import { listedRecord } from '../../../shared/publications/situations/listed-record.ts';
import { testSupplier } from '../../support/assess.ts';
import { runCli } from '../../support/cli.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { publication, record, situation, V2 } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const AT = '2026-11-10T12:00:00Z';
const fixture = (name) => join(import.meta.dirname, '../../fixtures/meaning', `${name}.xml`);

/** Delivers a message, and gives what is stored as `list` gives it. */
async function take(xml, settings = {}) {
  const supplier = await testSupplier({ at: AT, ...settings });
  const message = await supplier.deliver(xml);
  const at = Date.parse(AT);
  const rows = await supplier.rows();
  const records = rows.map((row) =>
    listedRecord(
      { row, status: statusAt(row, at) },
      { supplier: 'test', language: undefined, at, geometry: supplier.store.records.geometry(row.revision) },
    ),
  );
  const said = (id) => message.findings.flatMap(({ rule, message }) => (rule === id ? [message] : [])).join('\n');
  return { message, rows, records, first: records[0], said };
}
const takeCase = (name, settings = {}) => take(readFileSync(fixture(name)), settings);
const latitudes = ({ geometry }) => geometry.coordinates.map(([, latitude]) => latitude);

describe('a publication whose type is written wrongly', () => {
  it('is applied in Clark notation, and asks for no profile', async () => {
    const { message, records, said } = await takeCase('type-in-clark-notation', { schemas: OWN_SCHEMA });
    expect(records).toMatchObject([{ id: 'R1', type: 'Accident', longitude: 19.05, latitude: 47.5 }]);
    expect(message).toMatchObject({ publication: 'SituationPublication', verdict: 'invalid' });
    expect(said('schema')).toMatch(/not a QName/);
    expect(said('schema-missing')).toBe('');
  });

  it('is applied when misspelt, and stays invalid', async () => {
    const { message, records } = await takeCase('publication-type-misspelt', { schemas: OWN_SCHEMA });
    expect(records).toMatchObject([{ id: 'R1' }]);
    expect(message.verdict).toBe('invalid');
  });

  it.each([`{${V2}}SituationPublication`, 'situationPublication', 'SitautionPublication', 'Situations', ''])(
    'ends its records when it is empty, as "%s"',
    async (type) => {
      const supplier = await testSupplier({ at: AT, channel: 'pull' });
      const typed = (xml) => xml.replace('"SituationPublication"', `"${type}"`);
      await supplier.deliver(typed(publication([situation('A')])));
      expect(await supplier.states()).toEqual({ 'A-1': 'live' });
      const { findings } = await supplier.deliver(typed(publication([], { time: '2026-01-05T09:01:00Z' })));
      expect(await supplier.states()).toEqual({ 'A-1': 'ended' });
      expect(findings.map(({ rule }) => rule)).toContain('type-missing');
    },
  );

  it('has every record stored by import', async () => {
    const folder = scratchFolder();
    const [file, data] = [join(folder, 'feed.xml'), ['--data', join(folder, 'data')]];
    const situations = Array.from({ length: 79 }, (_, index) => situation(`S${index}`));
    writeFileSync(file, publication(situations).replaceAll('xsi:type="', `xsi:type="{${V2}}`));
    await runCli(['import', file, '--supplier', 'clark', ...data]);
    const { stdout } = await runCli(['list', '--format', 'json', ...data]);
    expect(JSON.parse(stdout).map(({ type }) => type)).toEqual(Array(79).fill('Accident'));
  });

  it('takes a misspelt record type for the class that it means', async () => {
    const { first } = await take(publication([situation('S', record('R', { type: 'accident', details: '' }))]));
    expect(first).toMatchObject({ type: 'Accident', kind: 'accident' });
  });
});

describe('times', () => {
  it.each([
    ['active-but-period-over', 'over', /ran out at 2025-06-30/, 'expired'],
    ['active-but-not-begun', 'not-begun', /does not begin until 2026-12-07/, 'planned'],
  ])('%s stays active and is marked, unless the times decide', async (name, statusConflict, says, status) => {
    const standard = await takeCase(name);
    expect(standard.first).toMatchObject({ status: 'active', statusConflict });
    expect(standard.said('status-against-times')).toMatch(says);

    const byTimes = await takeCase(name, { timesDecide: true });
    expect(byTimes.first).toMatchObject({ status, statusConflict: null });
    expect(byTimes.said('status-against-times')).toMatch(says);
  });

  it('marks a contradiction and a risk in the text of list, for the moment asked', async () => {
    const data = ['--data', scratchFolder()];
    for (const name of ['active-but-not-begun', 'risk-shown-as-fact'])
      await runCli(['import', fixture(name), '--supplier', name, '--at', AT, ...data]);
    const listAt = async (at) => (await runCli(['list', '--at', at, ...data])).stdout;
    expect(await listAt(AT)).toMatch(/\[not begun by its times\].*\[risk\]/s);
    expect(await listAt('2026-12-08T12:00:00Z')).not.toContain('by its times');
  });

  it('lets a record expire with its last valid period', async () => {
    const { first, said } = await takeCase('last-valid-period-over');
    expect(first).toMatchObject({ status: 'expired', end: '2026-09-30T21:59:00.000Z' });
    expect(said('expired-still-published')).toMatch(/2026-09-30/);
  });
});

describe('a revocation in words', () => {
  const works = (comment, options = {}) =>
    publication([situation('S', record('worded', { comment, ...options }), record('bare', options))]);
  const settings = { at: AT, channel: 'pull', endPrefixes: ['Aufgehoben:', 'Revocato:'] };

  it.each([
    ['with a new version', { version: 2 }],
    ['under the same version', {}],
  ])('ends the record and those without a text, %s', async (_, options) => {
    const supplier = await testSupplier(settings);
    await supplier.deliver(works('Stau. Aufgehoben: Umleitung'));
    expect(await supplier.states()).toEqual({ worded: 'live', bare: 'live' });
    await supplier.deliver(works(' aufgehoben: Stau', options));
    expect(await supplier.states()).toEqual({ worded: 'ended', bare: 'ended' });
  });

  it('takes effect at the next delivery after the setting is made', async () => {
    const supplier = await testSupplier({ ...settings, endPrefixes: undefined });
    await supplier.deliver(works('Revocato: coda'));
    expect(await supplier.states()).toEqual({ worded: 'live', bare: 'live' });
    supplier.target.endPrefixes = settings.endPrefixes;
    await supplier.deliver(works('Revocato: coda'));
    expect(await supplier.states()).toEqual({ worded: 'ended', bare: 'ended' });
  });

  it('leaves the rest of a situation that has another text in force', async () => {
    const supplier = await testSupplier(settings);
    const records = [record('a', { comment: 'Aufgehoben: Stau' }), record('b', { comment: 'Unfall' }), record('c')];
    await supplier.deliver(publication([situation('S', ...records)]));
    expect(await supplier.states()).toEqual({ a: 'ended', b: 'live', c: 'live' });
  });
});

describe('words and kinds', () => {
  it.each([
    ['night-only-extension-ignored', { what: 'Road closed, at night only' }],
    ['risk-shown-as-fact', { probability: 'riskOf' }],
    ['hard-shoulder-closure-shown-as-road-closed', { kind: 'restriction', what: 'Hard shoulder closed' }],
    ['internal-text-shown-as-comment', { comment: 'Lane narrowed for two weeks.' }],
    ['enum-extension-value-ignored', { what: 'Width restriction in operation' }],
    ['only-direction-as-place', { where: null }],
  ])('%s', async (name, expected) => expect((await takeCase(name)).first).toMatchObject(expected));

  it('keeps a text that is not public apart from the comment', async () => {
    const { records, rows } = await takeCase('non-public-code-shown-as-comment');
    expect(records.map(({ comment }) => comment)).toEqual(['Bridge shut while its deck is renewed.', null]);
    expect(rows[1].summary.internalComments).toEqual([{ language: 'en', text: '[[SYS/Works : 33-44]]' }]);
  });

  it('lists a lane closure as a closure, and under its cause', async () => {
    const details =
      '<cause><causeType>roadMaintenance</causeType></cause>' +
      '<roadOrCarriagewayOrLaneManagementType>laneClosures</roadOrCarriagewayOrLaneManagementType>';
    const closure = record('R', { type: 'RoadOrCarriagewayOrLaneManagement', details });
    const { first } = await take(publication([situation('S', closure)]));
    expect(first).toMatchObject({ kind: 'closure', kinds: ['closure', 'lane-closure', 'roadworks', 'restriction'] });
  });

  it.skipIf(!hasCorpus)('finds the Dutch roadworks, which are only ever a cause', async () => {
    const { records } = await take(readFileSync(corpus('feeds/situations/nl-ndw-actueel-beeld-v3.xml')));
    expect(records.filter(({ kinds }) => kinds.includes('roadworks')).length).toBeGreaterThanOrEqual(636);
  });
});

describe('places', () => {
  it('keeps the more detailed of two approximate lines', async () => {
    expect(latitudes((await takeCase('detailed-line-loses-to-tpeg-chord')).first)).toHaveLength(6);
  });

  it('turns a line round towards its point for display', async () => {
    const { first, said } = await takeCase('swapped-line-beats-display-point');
    expect(first).toMatchObject({ longitude: 15.59, latitude: 56.72 });
    expect(latitudes(first)[0]).toBeCloseTo(56.7, 1);
    expect(said('location-display-point')).toMatch(/swapped/);
  });

  it('reads EPSG:5650', async () => {
    const { first } = await takeCase('epsg-5650-not-placed');
    expect(first.geometry.coordinates[0]).toEqual([expect.closeTo(12.5716, 3), expect.closeTo(54.3052, 3)]);
  });

  it('orders an itinerary whose index is an element', async () => {
    expect(latitudes((await takeCase('itinerary-index-as-element')).first)).toEqual([50, 50.1, 50.2]);
  });

  it('calls the ALERT-C code 0 a placeholder', async () => {
    const { rows } = await takeCase('alertc-code-zero-called-words');
    expect(rows[0].summary.unplaced).toMatch(/code 0 is a placeholder/);
  });
});
