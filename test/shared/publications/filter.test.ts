import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import { entryAt } from '../../../shared/publications/situations/filter/entry.ts';
import { createEntryList } from '../../../shared/publications/situations/filter/entry-list.ts';
import { DEFAULT_FILTER, filterSchema, isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import { countFacet, matcherOf } from '../../../shared/publications/situations/filter/match.ts';
import { groupBySituation, sortEntries } from '../../../shared/publications/situations/filter/order.ts';
import { propertyOptions } from '../../support/property.ts';
import { rowOf } from '../../support/rows.ts';

const NOW = 1000;
const entriesOf = (summaries) =>
  createEntryList()(
    Object.entries(summaries).map(([id, summary]) => rowOf({ id, situationId: id, ...summary })),
    () => NOW,
  );
const ids = (entries) => entries.map(({ row }) => row.summary.id).join(' ');
const passing = (entries, filter) => ids(entries.filter(matcherOf(filterSchema.parse(filter))));

describe('a filter', () => {
  const entries = entriesOf({
    crash: { kind: 'accident', severity: 'high', srti: 'c', road: 'A1', anchor: [5, 52] },
    works: { kind: 'roadworks', severity: 'low', road: 'A12', anchor: [6, 52], bounds: [6, 52, 8, 53] },
    later: { kind: 'roadworks', validity: { start: NOW + 1 }, supplierId: 'other', anchor: [24, 60] },
    over: { validity: { end: NOW - 1 } },
    gone: { state: 'ended' },
    nowhere: {},
  });

  it.each([
    ['hides what is over unless asked', {}, 'crash works later nowhere'],
    ['lets every status pass when none is chosen', { status: [] }, 'crash works later over gone nowhere'],
    ['keeps to a status', { status: ['planned', 'ended'] }, 'later gone'],
    ['keeps to a supplier', { supplier: ['other'] }, 'later'],
    ['takes any of the values of one facet', { severity: ['high', 'low'] }, 'crash works'],
    ['asks for all facets at once', { kind: ['roadworks'], severity: ['high', 'low'] }, 'works'],
    ['keeps to a safety category', { srti: ['c'] }, 'crash'],
    ['keeps to a road', { road: ['A1'] }, 'crash'],
    ['finds the records without a position', { position: ['unplaced'] }, 'nowhere'],
    ['keeps to an area', { area: [4, 51, 5.5, 53] }, 'crash'],
    ['counts a line that reaches into the area', { area: [7, 52, 9, 54] }, 'works'],
  ])('%s', (_, filter, expected) => expect(passing(entries, filter)).toBe(expected));

  it('counts the values of a facet under the other facets only', () => {
    const filter = filterSchema.parse({ kind: ['accident'], status: ['active'] });
    expect(Object.fromEntries(countFacet(entries, filter, 'kind'))).toEqual({ accident: 1, roadworks: 1, other: 1 });
  });

  it('finds and counts a record under the kind of its cause too', () => {
    const caused = entriesOf({
      limit: { kind: 'restriction', alsoKinds: ['roadworks'] },
      other: { kind: 'restriction' },
    });
    expect(passing(caused, { kind: ['roadworks'] })).toBe('limit');
    expect(Object.fromEntries(countFacet(caused, DEFAULT_FILTER, 'kind'))).toEqual({ restriction: 2, roadworks: 1 });
  });

  it('is the same in whichever order its values were ticked', () => {
    expect(isSameFilter({ ...DEFAULT_FILTER, status: DEFAULT_FILTER.status.toReversed() }, DEFAULT_FILTER)).toBe(true);
    expect(isSameFilter({ ...DEFAULT_FILTER, road: ['A1'] }, DEFAULT_FILTER)).toBe(false);
  });
});

describe('a search', () => {
  const says = (text) => ({ comments: [{ text }] });
  const entries = entriesOf({
    fi: says('Tietyö, Jyväskylä'),
    de: says('Straße gesperrt bei MÜNCHEN'),
    pl: says('Łódź'),
    no: says('Tromsø'),
    gr: says('Οδός Αθηνών'),
    nfd: says('Nai\u0308ve cafe\u0301'),
    fr: says('Voie d’accès\n  fermée (km 3+200)'),
    first: { road: 'A1' },
    twelfth: { road: 'A12', what: 'Resurfacing', kind: 'roadworks' },
    es: { road: 'AP-7' },
    spaced: { road: 'B 27', impact: ['Delay 10 min'] },
  });

  it.each([
    ['jyvaskyla TIETYO', 'fi'],
    ['münchen strasse', 'de'],
    ['lodz', 'pl'],
    ['tromso', 'no'],
    ['ΟΔΟΣ αθηνων', 'gr'],
    ['naïve café', 'nfd'],
    ['"d\'acces fermee"', 'fr'],
    ['“bei munchen”', 'de'],
    ['"munchen bei"', ''],
    ['"(km 3+200)"', 'fr'],
    ['"fermee (km', 'fr'],
    ['a1', 'first'],
    ['A-12', 'twelfth'],
    ['ap7', 'es'],
    ['b27 delay', 'spaced'],
    ['roadworks', 'twelfth'],
    ['.*', ''],
    ['"[ \\"', ''],
  ])('for %s finds "%s"', (text, expected) => expect(passing(entries, { text })).toBe(expected));
});

describe('the order of the list', () => {
  const entries = entriesOf({
    planned: { severity: 'highest', validity: { start: NOW + 5 }, road: 'A10', situationId: 'one' },
    exercise: { kind: 'accident', notReal: 'test', versionTime: 3 },
    severe: { severity: 'high', road: 'A2', versionTime: 2 },
    accident: { kind: 'accident', versionTime: 1, situationId: 'one' },
    namesake: { severity: 'low', situationId: 'one', supplierId: 'other' },
  });

  it.each([
    ['priority', 'accident severe namesake exercise planned'],
    ['newest', 'exercise severe accident planned namesake'],
    ['road', 'severe planned exercise accident namesake'],
    ['start', 'exercise severe accident namesake planned'],
  ])('by %s', (order, expected) => expect(ids(sortEntries(entries, order))).toBe(expected));

  it('keeps a situation together where its first record stands, apart from another supplier’s of the same id', () => {
    const { grouped, situations } = groupBySituation(sortEntries(entries, 'priority'));
    expect([ids(grouped), situations]).toEqual(['accident planned severe namesake exercise', 4]);
  });
});

describe('the entries that are kept between deliveries and ticks', () => {
  const moment = fc.integer({ min: 0, max: 12 });
  const span = { start: moment, end: moment };
  const periods = fc.array(fc.record(span, { requiredKeys: [] }), { minLength: 1, maxLength: 2 });
  const validity = fc.record(
    { ...span, periods, exceptions: periods, overrunning: fc.constant(true) },
    { requiredKeys: [] },
  );
  const step = fc.record({ at: moment, added: fc.array(validity, { maxLength: 2 }), dropped: fc.nat(9) });

  it('always equal those made afresh, wherever the clock jumps', async () => {
    const holds = fc.property(fc.array(step, { maxLength: 15 }), (steps) => {
      const list = createEntryList();
      let rows = [];
      for (const { at, added, dropped } of steps) {
        if (added.length > 0) rows = [...rows.toSpliced(dropped, 1), ...added.map((validity) => rowOf({ validity }))];
        const entries = list(rows, () => at);
        expect(entries.map(({ row, status, priority }) => [row, status, priority])).toEqual(
          rows.map((row) => [row, statusAt(row, at), entryAt(row, at).priority]),
        );
      }
    });
    await fc.assert(holds, propertyOptions(300));
  });

  it('stay the same array until a status changes', () => {
    const [list, rows] = [createEntryList(), [rowOf({ validity: { end: 10 } })]];
    const first = list(rows, () => 1);
    expect(list(rows, () => 10)).toBe(first);
    expect(list(rows, () => 11)[0].status).toBe('expired');
  });
});

it('heads a situation with its gravest record in force', () => {
  const entries = entriesOf({
    limit: { situationId: 'S', kind: 'restriction', severity: 'high' },
    later: { situationId: 'S', kind: 'accident', validity: { start: NOW + 1 } },
    lane: { situationId: 'S', kind: 'lane-closure' },
    slip: { situationId: 'S', kind: 'closure' },
  });
  expect(ids(groupBySituation(entries).grouped)).toMatch(/^slip /);
});
