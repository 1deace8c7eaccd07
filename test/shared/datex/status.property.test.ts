import * as fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { nextMoment } from '../../../shared/datex/validity/next.ts';
import { statusAt } from '../../../shared/datex/validity/status.ts';
import { propertyOptions } from '../../support/property.ts';
import { readOne, tag } from '../../support/reading.ts';

const MINUTE = 60_000;
const SPAN = 3 * 1440;
const DAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const WEEKS = ['first', 'second', 'third', 'fourth', 'fifth'];
const MONTHS = { 3: 'march', 4: 'april', 10: 'october', 11: 'november' };

/** Three days around a change of the clocks, or of the month, with what the clocks show minute by minute. */
const STRETCHES = [
  ['Europe/Amsterdam', '2026-03-27T18:00Z'],
  ['Europe/London', '2026-10-23T18:00Z'],
  ['Europe/Helsinki', '2026-03-30T12:00Z'],
  ['America/St_Johns', '2026-10-30T18:00Z'],
].map(([zone, first]) => {
  const origin = Date.parse(first);
  // Every change of offset here falls on a half hour, and Luxon is slow.
  const halfHours = Array.from(
    { length: SPAN / 30 + 48 },
    (_, index) => DateTime.fromMillis(origin + (index - 48) * 30 * MINUTE, { zone }).offset,
  );
  const clocks = new Map();
  const clocksAt = (offset) =>
    Array.from({ length: SPAN + 1440 }, (_, index) => {
      const { hour, minute, weekday, day, month } = DateTime.fromMillis(
        origin + (index - 1440 + (offset ?? halfHours[Math.floor(index / 30)])) * MINUTE,
        { zone: 'utc' },
      );
      return { minute: hour * 60 + minute, weekday, day, month };
    });
  for (const offset of [undefined, 0, 120]) clocks.set(offset, clocksAt(offset));
  return { zone, origin, clocks, [fc.toStringMethod]: () => zone };
});

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const some = (values) => maybe(fc.subarray(values, { minLength: 1 }));
const quarter = (most) => fc.nat(most / 15 - 1).map((count) => count * 15);
const period = fc.record({
  start: maybe(quarter(SPAN)),
  end: maybe(quarter(SPAN)),
  times: fc.array(
    fc.record({ from: quarter(1440), to: quarter(1440), offset: fc.constantFrom(undefined, undefined, 0, 120) }),
    { maxLength: 2 },
  ),
  dates: fc.array(
    fc.record({ days: some([1, 2, 3, 4, 5, 6, 7]), weeks: some([1, 2, 3, 4, 5]), months: some([3, 4, 10, 11]) }),
    { maxLength: 2 },
  ),
});
const validity = fc.record({
  start: quarter(1440),
  end: maybe(quarter(1440).map((minutes) => SPAN - minutes)),
  overrunning: fc.boolean(),
  periods: fc.array(period, { maxLength: 2 }),
  exceptions: fc.array(
    period.filter(({ start, times }) => start !== undefined || times.length > 0),
    { maxLength: 1 },
  ),
});

function read(given, { zone, origin }) {
  const time = (minutes) => minutes !== undefined && new Date(origin + minutes * MINUTE).toISOString();
  const clock = (minutes, offset) =>
    new Date(minutes * MINUTE).toISOString().slice(11, 19) + ({ 0: 'Z', 120: '+02:00' }[offset] ?? '');
  const list = (name, values, nameOf) => (values ?? []).map((value) => tag(name, nameOf(value))).join('');
  const write =
    (name) =>
    ({ start, end, times, dates }) =>
      tag(
        name,
        time(start) ? tag('startOfPeriod', time(start)) : '',
        time(end) ? tag('endOfPeriod', time(end)) : '',
        ...times.map(({ from, to, offset }) =>
          tag(
            'recurringTimePeriodOfDay',
            tag('startTimeOfPeriod', clock(from, offset)),
            tag('endTimeOfPeriod', clock(to, offset)),
          ),
        ),
        ...dates.map(({ days, weeks, months }) =>
          tag(
            'recurringDayWeekMonthPeriod',
            list('applicableDay', days, (day) => DAYS[day - 1]),
            list('applicableWeek', weeks, (week) => `${WEEKS[week - 1]}WeekOfMonth`),
            list('applicableMonth', months, (month) => MONTHS[month]),
          ),
        ),
      );
  const periods = [...given.periods.map(write('validPeriod')), ...given.exceptions.map(write('exceptionPeriod'))].join(
    '',
  );
  // The status element is closed and opened again, to have `overrunning` stand beside it.
  const status = `definedByValidityTimeSpec</validityStatus>${tag('overrunning', given.overrunning)}<validityStatus>`;
  return readOne({ start: time(given.start), end: time(given.end), periods, status }, { timeZone: zone }).summary;
}

/** Watches the clock like a person: a window opens when its start comes round on a listed day, and shuts at its end. */
function minutesWithin({ start = 0, end = SPAN, times, dates }, clocks) {
  const isListed = ({ weekday, day, month }) =>
    dates.length === 0 ||
    dates.some(
      ({ days, weeks, months }) =>
        (!days || days.includes(weekday)) &&
        (!weeks || weeks.includes(1 + Math.floor((day - 1) / 7))) &&
        (!months || months.includes(month)),
    );
  const within = new Set();
  for (const { from, to, offset } of times.length > 0 ? times : [{ from: 0, to: 0 }]) {
    let [today, yesterday] = [];
    clocks.get(offset).forEach((clock, index) => {
      if (clock.day !== today?.day) [yesterday, today] = [today, clock];
      const evening = clock.minute >= from && (from >= to || clock.minute < to) && isListed(today);
      const morning = from >= to && clock.minute < to && yesterday && isListed(yesterday);
      if ((evening || morning) && index - 1440 >= start && index - 1440 < end) within.add(index - 1440);
    });
  }
  return within;
}

function reference({ start, end = SPAN, overrunning, periods, exceptions }, { clocks }) {
  const [valid, excepted] = [periods, exceptions].map((list) => list.map((period) => minutesWithin(period, clocks)));
  return Array.from({ length: SPAN }, (_, minute) => {
    if (minute < start) return 'planned';
    const isPastPeriods = periods.some(({ end }) => end >= start) && periods.every(({ end }) => end <= minute);
    if (minute >= end || isPastPeriods) return overrunning ? 'active' : 'expired';
    if (periods.length > 0 && periods.every(({ start }) => start > minute)) return 'planned';
    if (excepted.some((minutes) => minutes.has(minute))) return 'paused';
    if (valid.length === 0 || valid.some((minutes) => minutes.has(minute))) return 'active';
    return overrunning && periods.every((period) => period.end <= minute) ? 'active' : 'paused';
  });
}

it('gives the status of a minute-by-minute reference, across changes of the clocks', async () => {
  await fc.assert(
    fc.property(validity, fc.constantFrom(...STRETCHES), fc.nat(SPAN - 1), (given, stretch, asked) => {
      const summary = read(given, stretch);
      const halfPast = (minute) => stretch.origin + (minute + 0.5) * MINUTE;
      const expected = reference(given, stretch);
      const wrong = expected.findIndex(
        (status, minute) => statusAt({ state: 'live', summary }, halfPast(minute)) !== status,
      );
      expect(wrong).toBe(-1);

      const next = nextMoment(summary.validity, halfPast(asked), 'active');
      const nextMinute = Math.floor(((next ?? Number.POSITIVE_INFINITY) - stretch.origin) / MINUTE);
      const expectedMinute = expected.indexOf('active', asked);
      if (expectedMinute >= 0) expect(nextMinute).toBeLessThanOrEqual(expectedMinute);
      if (next !== undefined) expect(statusAt({ state: 'live', summary }, next)).toBe('active');
    }),
    propertyOptions(120),
  );
});
