import { describe, expect, it } from 'vitest';
import { forSupplier, remedyForSupplier } from '../../../shared/reports/defects/for-supplier.ts';
import { causeOf } from '../../../shared/reports/defects/identity.ts';
import { defectsOfFindings, MessageDefects } from '../../../shared/reports/defects/message-defects.ts';
import { OutageTally } from '../../../shared/reports/supplier/outages.ts';
import { RULES } from '../../../shared/rules/registry.ts';

describe('a cause', () => {
  it.each([
    ['"a" is not a legal value of <s>. Did you mean "b"?', '"x". "y" is not a legal value of <s>. Use b, c or 4 more.'],
    ['<a> is not allowed in <b>. Expected here: <c>.', '<a> is not allowed in <b>. Expected here: <d> or <e>.'],
    ['Of 1 lane, the record gives 1 as open.', 'Of 3 lanes, the record gives 4 as open.'],
    ['Ran out at 2026-07-09T16:00:00Z, 4 days ago.', 'Ran out at 2026-07-31T20:59:59.999Z, 1,146 hours ago.'],
    ['The text is only "say "no" twice".', 'The text is only "".'],
  ])('is the same whatever the values: %s', (one, other) => expect(causeOf(one)).toBe(causeOf(other)));

  it.each([
    ['<r> lacks the required <alertCMethod2>.', '<r> lacks the required <alertCMethod4>.'],
    ['<r> lacks the required attribute id.', '<r> lacks the required attribute version.'],
    ['"r" lacks the required member "id".', '"r" lacks the required member "version".'],
    ['"1" has no time zone. It was read so.', '"1" has no colon in its offset. It was read so.'],
    ['"" is not a legal value of <v>. It must be a number.', '"" is not a legal value of <v>. It must be at least 0.'],
  ])('differs for another fault: %s', (one, other) => expect(causeOf(one)).not.toBe(causeOf(other)));
});

it('gives lower bounds where counted findings may belong to either of two defects', () => {
  const finding = (path) => ({ rule: 'schema', severity: 'error', message: 'Wrong.', line: 1, column: 1, path });
  const totals = [{ rule: 'schema', severity: 'error', count: 9 }];
  expect(defectsOfFindings([finding('/a[1]'), finding('/a[2]')], totals)).toMatchObject([{ count: 9, path: '/a' }]);
  expect(defectsOfFindings([finding('/a'), finding('/b')], totals)).toMatchObject([
    { atLeast: true },
    { atLeast: true },
  ]);
});

it("counts a group's cases with their own defect, and takes a habit of a JSON writer for one defect", () => {
  const defects = new MessageDefects();
  const add = (rule, path, group) =>
    defects.add({ rule, severity: 'error', message: 'Wrong.', line: 1, column: 1, path }, true, group);
  for (const [path, group] of [
    ['/speed', 'speed'],
    ['/flow', 'flow'],
  ])
    add('value-impossible', path, group);
  for (const path of ['/a', '/b']) add('schema', path, 'plain');
  defects.addCount({ rule: 'value-impossible', severity: 'error', count: 500 }, 'speed');
  defects.addCount({ rule: 'schema', severity: 'error', count: 70 }, 'plain');
  expect(defects.list.map(({ count }) => count)).toEqual([501, 1, 72]);
});

it('tells a supplier nothing of flags and settings, and leaves its own words alone', () => {
  for (const rule of RULES.filter(({ id }) => !['schema-missing', 'location-unresolved'].includes(id))) {
    expect(remedyForSupplier(rule)).toMatch(/^[A-Z]/);
    expect(remedyForSupplier(rule)).not.toMatch(/ --|the settings|rule off|supplier/);
  }
  const said = 'The text is only "See the settings. Now".';
  expect(forSupplier(`${said} Raise limits.nesting in the settings.`)).toBe(said);
});

describe('outages', () => {
  const request = { method: 'GET', url: 'http://host/feed', headers: { accept: '*/*' } };
  const at = (minute, more) => ({ at: minute * 60_000, durationMs: 0, direction: 'pull', request, ...more });
  const ok = (minute) => at(minute, { ok: true, result: 'Nothing new' });
  const down = (minute, more) => at(minute, { ok: false, result: 'host answered 503.', ...more });
  function tally(attempts) {
    const outages = new OutageTally();
    for (const attempt of attempts.toReversed()) outages.add(attempt, request.url, 600_000);
    return outages.finish();
  }

  it('are not stretched over a time in which nobody was watching', () => {
    const { outages, availability } = tally([ok(0), down(1), down(2), ok(500), down(503)]);
    expect(outages).toMatchObject([
      { from: '1970-01-01T00:01:00Z', to: '1970-01-01T00:02:00Z', end: 'unknown', cause: 'Your server answered 503.' },
      { end: 'ongoing' },
    ]);
    expect(availability).toMatchObject([{ share: 0.8 }]);
  });

  it('are not ended by a token, nor begun by a heartbeat or a request that was never sent', () => {
    const token = at(2, { ok: true, result: 'A token' });
    const heartbeat = down(5, { request: { ...request, url: 'http://host/metadata.xml' } });
    const unsent = down(6, { request: { ...request, headers: {} } });
    expect(tally([down(1), token, down(3), ok(4), heartbeat, unsent]).outages).toMatchObject([{ failures: 2 }]);
  });

  it('are all counted, though only the longest are kept', () => {
    const flapping = Array.from({ length: 6000 }, (_, minute) => (minute % 2 ? ok(minute) : down(minute)));
    const { outages, availability } = tally(flapping);
    expect([outages.length, availability[0].outages]).toEqual([1000, 3000]);
  });
});
