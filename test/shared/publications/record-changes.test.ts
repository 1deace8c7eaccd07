import { expect, it } from 'vitest';
import { HOUR } from '../../../shared/base/time.ts';
import { changeFinder } from '../../../shared/publications/situations/changes/record-changes.ts';
import { filterSchema } from '../../../shared/publications/situations/filter/filter.ts';
import { rowOf } from '../../support/rows.ts';

/** The first version comes before the log begins, at 0:30, and each further one an hour later. */
function told(versions, filter = {}) {
  const rows = versions.map((version, hour) => ({ ...rowOf({ key: 1, ...version }), since: hour * HOUR }));
  const changes = changeFinder(filterSchema.parse(filter), HOUR / 2, 24 * HOUR)(rows);
  return changes.map(({ at, change, note }) => `${Math.round(at / HOUR)} ${change}: ${note}`);
}

it.each([
  [
    'more lanes closed',
    [{ impact: ['1 of 3 lanes closed'] }, { impact: ['2 of 3 lanes closed'] }],
    ['1 worsened: 2 of 3 lanes closed, was 1'],
  ],
  [
    'a closure that is lifted',
    [{ kind: 'closure', what: 'Road closed' }, { kind: 'restriction' }],
    ['1 eased: Was: Road closed'],
  ],
  ['a severity that is no longer stated', [{ severity: 'high' }, {}], []],
  ['a low severity that is first stated', [{}, { severity: 'lowest' }], []],
  [
    'a cancellation and a return',
    [{}, { state: 'cancelled' }, {}],
    ['1 cleared: Cancelled by the supplier', '2 new: Back after it was over'],
  ],
  [
    'an end time, and the removal after it',
    [{ validity: { end: 0.9 * HOUR } }, { state: 'ended' }],
    ['1 cleared: Its end time passed'],
  ],
  [
    'an end time that was put off in time',
    [{ validity: { end: 2 * HOUR } }, { validity: { end: 5 * HOUR } }],
    ['5 cleared: Its end time passed'],
  ],
  ['an end time that is overrun', [{ validity: { end: HOUR, overrunning: true } }], []],
  ['planned works', [{ validity: { start: 3 * HOUR } }], ['3 new: Began']],
  [
    'night works',
    [{ validity: { periods: [{ times: [{ from: 22 * 3600, to: 5 * 3600 }] }] } }],
    ['5 eased: Between its periods', '22 new: In force again'],
  ],
])('tells %s', (_, versions, expected) => {
  expect(told(versions)).toEqual(expected);
});

it('does not call a record cleared that only eased out of the view', () => {
  const versions = [{ severity: 'high' }, { severity: 'low' }, { severity: 'low', state: 'ended' }];
  expect(told(versions, { severity: ['high'] })).toEqual(['1 eased: Severity low, was high']);
});

it('tells an end also in a view that lists ended records', () => {
  expect(told([{}, { state: 'ended' }], { status: [] })).toEqual(['1 cleared: Ended by the supplier']);
});
