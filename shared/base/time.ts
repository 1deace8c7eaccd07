/** All times are milliseconds since 1970 in UTC. */
export type Time = number;

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** How far two healthy clocks may differ. */
export const CLOCK_SKEW = 5 * MINUTE;
/** Between two polls of one address. */
export const MIN_INTERVAL_SECONDS = 5;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** 0 for a month that there is not. */
export function daysInMonth(year: number, month: number): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return (DAYS_IN_MONTH[month - 1] ?? 0) + Number(month === 2 && isLeapYear);
}
