import { DAY, HOUR, MINUTE, type Time } from './time.ts';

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

export const capitalised = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1).toWellFormed()}…` : text;

export function distanceWords(metres: number): string {
  return metres < 1000 ? `${Math.round(metres)} m` : `${Math.round(metres / 100) / 10} km`;
}
