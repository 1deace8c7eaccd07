import { DAY, MINUTE, type Time } from '../../base/time.ts';
import type { DailyWindow, DatePattern, Period } from '../../model/record.ts';
import { wallClock } from './zone.ts';

export const WHOLE_DAY: DailyWindow = { from: 0, to: 86_400 };

/** `day` counts from 1 January 1970. */
function matches({ days, weeks, calendarWeeks, daysOfMonth, months }: DatePattern, day: number): boolean {
  const date = new Date(day * DAY);
  const [weekday, dayOfMonth, month] = [date.getUTCDay() || 7, date.getUTCDate(), date.getUTCMonth() + 1];
  const monthEndsWithin = (count: number): boolean => new Date((day + count) * DAY).getUTCMonth() + 1 !== month;
  return (
    (days?.includes(weekday) ?? true) &&
    (months?.includes(month) ?? true) &&
    (daysOfMonth?.includes(dayOfMonth) ?? true) &&
    (weeks?.some((week) => (week < 0 ? monthEndsWithin(7) : week === Math.ceil(dayOfMonth / 7))) ?? true) &&
    (calendarWeeks?.some((week) =>
      week < 0 ? monthEndsWithin(8 - weekday) : week === Math.ceil((dayOfMonth + 7 - weekday) / 7),
    ) ??
      true)
  );
}

/** The day on which the window that is open at `at` began, if one is. A night belongs to the day of its evening. */
function openingDay({ from, to, offset }: DailyWindow, at: Time, zone: string): number | undefined {
  const wall = offset === undefined ? wallClock(at, zone) : at + offset * MINUTE;
  const day = Math.floor(wall / DAY);
  const seconds = (wall - day * DAY) / 1000;
  if (from < to) return seconds >= from && seconds < to ? day : undefined;
  if (seconds >= from) return day;
  return seconds < to ? day - 1 : undefined;
}

export function covers({ start, end, times, dates }: Period, at: Time, zone: string): boolean {
  if (at < (start ?? at) || at > (end ?? at)) return false;
  if (!times && !dates) return true;
  return (times ?? [WHOLE_DAY]).some((window) => {
    const day = openingDay(window, at, zone);
    return day !== undefined && (dates?.some((pattern) => matches(pattern, day)) ?? true);
  });
}
