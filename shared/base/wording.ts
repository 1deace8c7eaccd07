import { DAY, MINUTE } from '../datex/validity/zone.ts';
import type { Time } from '../model/record.ts';

export const HOUR = 60 * MINUTE;
/** How far two healthy clocks may differ. */
export const CLOCK_SKEW = 5 * MINUTE;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const utc = (time: Time): string => new Date(time).toISOString().replace('.000Z', 'Z');

/** Rounded, such as "3 hours". */
export function span(milliseconds: number): string {
  if (milliseconds >= 2 * DAY) return counted(Math.round(milliseconds / DAY), 'day');
  if (milliseconds >= 2 * HOUR) return counted(Math.round(milliseconds / HOUR), 'hour');
  if (milliseconds >= 2 * MINUTE) return counted(Math.round(milliseconds / MINUTE), 'minute');
  return counted(Math.ceil(milliseconds / 1000), 'second');
}

/** A supplier's text, cut to a length that suits a sentence. */
export const quoted = (text: string): string => `"${text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text}"`;
