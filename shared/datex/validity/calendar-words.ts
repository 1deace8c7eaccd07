import type { DailyWindow, DatePattern, Period } from '../../model/record.ts';

export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');

/** Hours and minutes, given seconds after midnight. */
export const clockWords = (seconds: number): string => `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}`;

export const listed = (items: string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');

/** Names the numbers, which count from 1, with three or more in a row as a range. */
function ranges(numbers: number[], name: (value: number) => string | undefined): string {
  const runs: number[][] = [];
  for (const value of numbers) {
    const run = runs.at(-1);
    if (run?.at(-1) === value - 1) run.push(value);
    else runs.push([value]);
  }
  const names = runs.map((run) => run.map((value) => name(value) ?? ''));
  return listed(names.flatMap((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run)));
}

function dayWords(days: number[] | undefined, nights: boolean): string {
  const key = days?.join('') ?? '1234567';
  if (key === '1234567') return nights ? 'nightly' : 'daily';
  if (key === '12345') return nights ? 'weeknights' : 'weekdays';
  if (key === '67' && !nights) return 'weekends';
  return ranges(days ?? [], (day) => WEEKDAYS[day - 1]) + (nights ? ' nights' : '');
}

function dayOfMonthWords(days: number[]): string {
  const alternate = days.length > 2 && days.every((day, index) => day === (days[0] ?? 0) + 2 * index);
  return alternate ? `on ${days[0] === 1 ? 'odd' : 'even'} dates` : `on days ${ranges(days, String)} of the month`;
}

function patternWords({ days, weeks, calendarWeeks, daysOfMonth, months }: DatePattern, nights: boolean): string {
  const weekWords = (numbers: number[], unit: string): string =>
    `in the ${listed(numbers.map((week) => ORDINALS[week - 1] ?? 'last'))} ${unit} of the month`;
  return [
    dayWords(days, nights),
    weeks && weekWords(weeks, 'week'),
    calendarWeeks && weekWords(calendarWeeks, 'calendar week'),
    daysOfMonth && dayOfMonthWords(daysOfMonth),
    months && months.length < 12 && `in ${ranges(months, (month) => MONTHS[month - 1])}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function windowWords({ from, to, offset }: DailyWindow, localOffset: number): string {
  const words = `${clockWords(from)}–${clockWords(to)}`;
  if (offset === undefined || offset === localOffset) return words;
  return `${words} UTC${offset ? `${offset < 0 ? '−' : '+'}${clockWords(Math.abs(offset) * 60)}` : ''}`;
}

/** Such as "weeknights 21:00–05:00". An offset other than the reader's, in minutes, is named. */
export function recurrenceWords({ times = [], dates, special }: Period, localOffset: number): string {
  const nights = times.length > 0 && times.every(({ from, to }) => to < from);
  const days = listed((dates ?? [{}]).map((pattern) => patternWords(pattern, nights)));
  const withSpecial = dates ? `${days} ${special?.only ? 'if' : 'and'} ${special?.name}` : special?.name;
  return `${special ? withSpecial : days} ${listed(times.map((window) => windowWords(window, localOffset)))}`.trim();
}
