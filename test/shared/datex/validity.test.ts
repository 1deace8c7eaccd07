import { describe, expect, it } from 'vitest';
import { describeValidity } from '../../../shared/datex/validity/describe.ts';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import { readOne, tag } from '../../support/reading.ts';

const local = (text) => Date.parse(`2026-${text}+01:00`);
const validityOf = (options) => readOne({ start: '2026-01-05T08:04:00+01:00', ...options }).summary.validity;
const status = (validity, text) => statusAt({ state: 'live', summary: { validity } }, local(text));
const window = (from, to) =>
  tag('recurringTimePeriodOfDay', tag('startTimeOfPeriod', from), tag('endTimeOfPeriod', to));
const days = (names, more = '') =>
  tag('recurringDayWeekMonthPeriod', ...names.split(' ').map((name) => tag('applicableDay', name)), more);
const span = (name, start, end) =>
  tag(name, tag('startOfPeriod', `2026-${start}:00+01:00`), tag('endOfPeriod', `2026-${end}:00+01:00`));
const holidays = (intersect) =>
  tag('recurringSpecialDay', tag('intersectWithApplicableDays', intersect), tag('specialDayType', 'publicHoliday'));
const WEEKNIGHTS = tag('validPeriod', window('21:00:00', '05:00:00'), days('monday tuesday wednesday thursday friday'));

describe('status', () => {
  const end = '2026-01-05T10:00:00+01:00';

  it('follows the overall times, both ends included', () => {
    const moments = ['08:03:59', '08:04:00', '10:00:00', '10:00:01'];
    expect(moments.map((time) => status(validityOf({ end }), `01-05T${time}`))).toEqual([
      'planned',
      'active',
      'active',
      'expired',
    ]);
  });

  it("lets the supplier's status override the times, and an end override both", () => {
    for (const stated of ['active', 'suspended', 'planned'])
      expect(status(validityOf({ end, status: stated }), '02-01T00:00')).toBe(stated);
    expect(statusAt({ state: 'cancelled', summary: { validity: { status: 'active' } } }, 0)).toBe('cancelled');
  });

  it("counts Friday's night into Saturday, and not Sunday's into Monday", () => {
    const validity = validityOf({ periods: WEEKNIGHTS });
    expect(['01-10T04:00', '01-10T22:00', '01-12T04:00'].map((time) => status(validity, time))).toEqual([
      'active',
      'paused',
      'paused',
    ]);
  });

  it('leaves no gap at 23:59:59', () => {
    expect(
      status(validityOf({ periods: tag('validPeriod', window('00:00:00', '23:59:59')) }), '01-10T23:59:59.500'),
    ).toBe('active');
  });

  it.each([
    [tag('applicableInstanceOfDayWithinMonth', 'lastInstance'), [27]],
    [tag('applicableInstanceOfDayWithinMonth', 'secondInstance'), [13]],
    [tag('applicableCalenderWeekWithinMonth', 'secondWeek'), [6]],
    [tag('applicableCalenderWeekWithinMonth', 'lastWeek'), [27]],
    [tag('applicableWeek', 'fouthWeekOfMonth'), [27]],
    [tag('_dayWeekMonthExtension', tag('applicableDaysWithinMonth', 'evenDay')), [6, 20]],
  ])('finds the Tuesdays of January that match %s', (pattern, expected) => {
    const validity = validityOf({ periods: tag('validPeriod', days('tuesday', pattern)) });
    const dates = Array.from({ length: 31 }, (_, index) => index + 1);
    expect(dates.filter((date) => status(validity, `01-${String(date).padStart(2, '0')}T12:00`) === 'active')).toEqual(
      expected,
    );
  });

  it.each([
    ['an empty exception', { periods: '<exceptionPeriod/>' }],
    ['an exception with an unreadable end', { periods: span('exceptionPeriod', '01-05T09:00', 'noon') }],
    [
      'an exception on holidays, which we cannot tell',
      { periods: tag('exceptionPeriod', window('06:00:00', '18:00:00'), holidays(false)) },
    ],
    ['an end that was never set', { end: '0001-01-01T00:00:00' }],
    ['unreadable times', { start: 'now', end: 'later' }],
  ])('does not hide a record for %s', (_, options) =>
    expect(status(validityOf(options), '01-06T12:00')).toBe('active'),
  );
});

describe('words', () => {
  const march = '2026-03-14T05:00:00+01:00';
  const two = span('validPeriod', '01-06T09:00', '01-06T15:00') + span('validPeriod', '01-08T09:00', '01-08T15:00');

  // biome-ignore format: one case a line
  it.each([
    [{}, '01-05T09:00', 'Since 08:04'],
    [{ end: march }, '01-06T09:00', 'Since yesterday 08:04, until 14 March 05:00'],
    [{ end: '2026-01-05T16:00:00+01:00' }, '01-01T09:00', 'From Monday 08:04 until 16:00'],
    [{ end: '2027-02-01T12:00:00+01:00', status: 'suspended' }, '01-05T09:00', 'Since 08:04, until 1 February 2027 12:00; the supplier marks it suspended'],
    [{ end: march, periods: WEEKNIGHTS }, '01-07T12:00', 'Weeknights 21:00–05:00 until 14 March; next tonight at 21:00'],
    [{ end: march, periods: WEEKNIGHTS }, '01-07T23:00', 'Weeknights 21:00–05:00 until 14 March; in force now until tomorrow 05:00'],
    [{ periods: WEEKNIGHTS }, '01-10T12:00', 'Weeknights 21:00–05:00; next on Monday at 21:00'],
    [{ periods: tag('validPeriod', window('06:00:00Z', '09:00:00Z')) }, '01-10T12:00', 'Daily 06:00–09:00 UTC; next tomorrow at 07:00'],
    [{ periods: tag('validPeriod', days('saturday sunday', tag('applicableMonth', 'july'))) }, '01-07T12:00', 'Weekends in July; next on 4 July at 00:00'],
    [{ periods: tag('validPeriod', days('sunday'), holidays(false)) }, '01-07T12:00', 'Sunday and public holiday; next on Sunday at 00:00'],
    [{ periods: two }, '01-07T12:00', 'In 2 periods; next tomorrow at 09:00'],
    [{ periods: two }, '01-09T12:00', 'In 2 periods; no further period'],
    [{ periods: span('exceptionPeriod', '01-06T09:00', '01-06T15:00') }, '01-06T12:00', 'Since yesterday 08:04, except from 09:00 until 15:00; next today at 15:00'],
    [{ start: '' }, '01-05T09:00', 'No times given'],
  ])('%j at %s', (options, time, expected) => {
    expect(describeValidity(validityOf(options), local(time), 'Europe/Amsterdam')).toBe(expected);
  });

  it('says that a record overruns', () => {
    const validity = { start: local('01-05T08:04'), end: local('01-05T10:00'), overrunning: true };
    expect(describeValidity(validity, local('01-05T11:00'), 'Europe/Amsterdam')).toBe(
      'Since 08:04, overrunning (was due to end 10:00)',
    );
  });

  it("names the pattern's zone to a reader in another", () => {
    expect(describeValidity(validityOf({ periods: WEEKNIGHTS }), local('01-07T12:00'), 'Europe/London')).toBe(
      'Weeknights 21:00–05:00 (pattern in Europe/Amsterdam time); next tonight at 20:00',
    );
  });
});
