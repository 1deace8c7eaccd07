import { describe, expect, it } from 'vitest';
import { compareFields } from '../../../shared/reports/compare/fields.ts';
import { compareRecords } from '../../../shared/reports/compare/records.ts';
import { record } from '../../support/feeds.ts';

describe('comparing two versions of a record', () => {
  it('lists the fields that changed, came and went', () => {
    const before = record('r', { severity: 'low', comment: 'Queue' });
    const after = record('r', { version: '2', severity: 'high', end: '2026-01-05T10:00:00Z' });
    expect(compareFields(before, after)).toEqual([
      { path: '@version', before: '1', after: '2' },
      { path: 'severity', before: 'low', after: 'high' },
      { path: 'validity/validityTimeSpecification/overallEndTime', after: '2026-01-05T10:00:00Z' },
      { path: 'generalPublicComment/comment/values/value', before: 'Queue' },
      { path: 'generalPublicComment/comment/values/value/@lang', before: 'en' },
    ]);
  });

  it('takes no notice of prefixes and indentation', () => {
    const prefixed = '<s:r xmlns:s="urn:s" i:type="s:Accident">\n  <s:a> 1 </s:a>\n</s:r>';
    expect(compareFields('<r xsi:type="Accident"><a>1</a></r>', prefixed)).toEqual([]);
  });

  it('reports only the newcomer when an element is repeated', () => {
    expect(compareFields('<r><a>1</a></r>', '<r><a>1</a><a>2</a></r>')).toEqual([{ path: 'a[2]', after: '2' }]);
  });
});

describe('comparing two messages', () => {
  const carried = (list) => list.map(([situationId, id, digest]) => ({ situationId, id, digest }));
  const kinds = (earlier, later) =>
    [...compareRecords(carried(earlier), carried(later))].map(
      ({ kind, before, after }) => `${kind} ${(after ?? before).id}`,
    );

  it('tells added, changed and removed records by their content', () => {
    const earlier = [
      ['s', 'a', '1'],
      ['s', 'b', '1'],
      ['s', 'c', '1'],
    ];
    const later = [
      ['s', 'b', '2'],
      ['s', 'a', '1'],
      ['s', 'd', '1'],
    ];
    expect(kinds(earlier, later)).toEqual(['changed b', 'same a', 'added d', 'removed c']);
  });

  it('loses no record whose id is used twice', () => {
    const earlier = [
      ['s', 'a', '1'],
      ['s', 'a', '2'],
      ['t', 'a', '3'],
    ];
    expect(
      kinds(earlier, [
        ['t', 'a', '3'],
        ['s', 'a', '1'],
      ]),
    ).toEqual(['same a', 'same a', 'removed a']);
  });
});
