import type { Time } from '../../base/time.ts';
import { child, children, descendant, textOf, visit, type XmlElement } from '../../document/element.ts';
import type { DailyWindow, DatePattern, Period, Validity } from '../../model/record.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { readTime, readTimeOfDay } from '../time.ts';
import { enumOf, enumsOf, isTrue } from '../values.ts';
import { wordsFor } from '../words.ts';
import { MONTHS, ORDINALS, WEEKDAYS } from './calendar-words.ts';
import { zoneOf } from './zone.ts';

/** A time that could be read, with its text and its element. */
export interface WrittenTime {
  time: Time;
  text: string;
  element: XmlElement;
}

export interface WrittenPeriod {
  element: XmlElement;
  exception: boolean;
  start?: WrittenTime;
  end?: WrittenTime;
  period: Period;
}

/** The validity as the record gives it, faults included. */
export interface WrittenValidity {
  element?: XmlElement;
  status?: XmlElement;
  start?: WrittenTime;
  end?: WrittenTime;
  periods: WrittenPeriod[];
}

const DAY_SECONDS = 86_400;
/** .NET writes the year 1 for a time that was never set. */
const UNSET_BEFORE = Date.UTC(1000, 0);
const DATES = Array.from({ length: 31 }, (_, index) => index + 1);
const DAYS_OF_MONTH = new Map([
  ['daysFromOneToFifteen', DATES.slice(0, 15)],
  ['daysFromSixteenToThirtyOne', DATES.slice(15)],
  ['evenDay', DATES.filter((date) => date % 2 === 0)],
  ['oddDay', DATES.filter((date) => date % 2 === 1)],
]);

export function writtenTime(element: XmlElement | undefined, context: ReadingContext): WrittenTime | undefined {
  const text = textOf(element);
  const time = readTime(text, context);
  return element && text && time !== undefined ? { time, text, element } : undefined;
}

const timeIfSet = (written: WrittenTime | undefined): Time | undefined =>
  written && written.time > UNSET_BEFORE ? written.time : undefined;

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

function readWindow(element: XmlElement): DailyWindow[] {
  const start = readTimeOfDay(textOf(element, 'startTimeOfPeriod'));
  const end = readTimeOfDay(textOf(element, 'endTimeOfPeriod'));
  if (!start && !end) return [];
  const offset = start?.offset ?? end?.offset;
  const shift = ((offset ?? 0) - (end?.offset ?? offset ?? 0)) * 60;
  const to = ((end?.seconds ?? 0) + shift + 2 * DAY_SECONDS) % DAY_SECONDS;
  // Both 00:00:00 and 23:59:59 stand for the end of the day.
  return [{ from: (start?.seconds ?? 0) % DAY_SECONDS, to: to % (DAY_SECONDS - 1) || DAY_SECONDS, offset }];
}

/** The positions, from 1, of the names with which the values begin; -1 for "last". */
function numbersOf(values: string[], names: string[]): number[] | undefined {
  // The version 1 schema spells it "fouth".
  const spelt = values.map((value) => value.toLowerCase().replace('fouth', 'fourth'));
  const given = (name: string): boolean => spelt.some((value) => value.startsWith(name.toLowerCase()));
  return unlessEmpty([
    ...names.flatMap((name, index) => (given(name) ? index + 1 : [])),
    ...(given('last') ? [-1] : []),
  ]);
}

function readPattern(element: XmlElement): DatePattern {
  const weeks = [...enumsOf(element, 'applicableWeek'), ...enumsOf(element, 'applicableInstanceOfDayWithinMonth')];
  return {
    days: numbersOf(enumsOf(element, 'applicableDay'), WEEKDAYS),
    weeks: numbersOf(weeks, ORDINALS),
    calendarWeeks: numbersOf(enumsOf(element, 'applicableCalenderWeekWithinMonth'), ORDINALS),
    daysOfMonth: DAYS_OF_MONTH.get(enumOf(descendant(element, 'applicableDaysWithinMonth')) ?? ''),
    months: numbersOf(enumsOf(element, 'applicableMonth'), MONTHS),
  };
}

function readSpecialDays(element: XmlElement, hasDates: boolean): Period['special'] {
  const days: XmlElement[] = [];
  visit(element, (candidate) => candidate.name === 'recurringSpecialDay' && days.push(candidate));
  if (days.length === 0) return undefined;
  const names = days.map((day) => wordsFor(enumOf(child(day, 'specialDayType')) ?? 'other'));
  return {
    name: [...new Set(names)].join(' or ').replace('other', 'special day'),
    only: !hasDates || days.every((day) => isTrue(child(day, 'intersectWithApplicableDays'))),
  };
}

function readPeriod(element: XmlElement, context: ReadingContext): WrittenPeriod {
  const start = writtenTime(child(element, 'startOfPeriod'), context);
  const end = writtenTime(child(element, 'endOfPeriod'), context);
  const times = unlessEmpty(children(element, 'recurringTimePeriodOfDay').flatMap(readWindow));
  const dates = unlessEmpty(children(element, 'recurringDayWeekMonthPeriod').map(readPattern));
  const special = readSpecialDays(element, dates !== undefined);
  const period = { start: timeIfSet(start), end: timeIfSet(end), times, dates, special };
  return { element, exception: element.name === 'exceptionPeriod', start, end, period };
}

export const readValidity = (record: XmlElement, context: ReadingContext): WrittenValidity =>
  readValidityElement(child(record, 'validity'), context);

export function readValidityElement(element: XmlElement | undefined, context: ReadingContext): WrittenValidity {
  const times = child(element, 'validityTimeSpecification') ?? element;
  return {
    element,
    status: child(element, 'validityStatus'),
    start: writtenTime(child(times, 'overallStartTime'), context),
    end: writtenTime(child(times, 'overallEndTime'), context),
    periods: (times?.children ?? [])
      .filter(({ name }) => name === 'validPeriod' || name === 'exceptionPeriod')
      .map((period) => readPeriod(period, context)),
  };
}

/** An exception that is empty, or whose bounds cannot be read, would hide the record for longer than was meant. */
function isUsableException({ element, start, end, period }: WrittenPeriod): boolean {
  const unread = (!start && textOf(element, 'startOfPeriod')) || (!end && textOf(element, 'endOfPeriod'));
  return !unread && Object.values(period).some((value) => value !== undefined);
}

export function summariseValidity(written: WrittenValidity, context: ReadingContext): Validity {
  const validity: Validity = { start: timeIfSet(written.start), end: timeIfSet(written.end) };
  const status = enumOf(written.status);
  if ((status === 'active' && !context.timesDecide) || status === 'suspended' || status === 'planned')
    validity.status = status;
  if (isTrue(child(written.element, 'overrunning'))) validity.overrunning = true;
  for (const entry of written.periods) {
    if (entry.exception && !isUsableException(entry)) continue;
    const list = entry.exception ? 'exceptions' : 'periods';
    validity[list] ??= [];
    validity[list].push(entry.period);
    if (entry.period.times || entry.period.dates) validity.zone = zoneOf(context);
  }
  return validity;
}
