import { DAY, HOUR, MINUTE, type Time } from './time.ts';

export const counted = (count: number, noun: string): string =>
  `${Number.isInteger(count) && Math.abs(count) < 1000 ? count : count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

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

const INVISIBLE = /[\p{C}\p{Z}]/u;
const CHARACTER_NAMES: Record<string, string> = {
  '\u00A0': 'a no-break space',
  '\u202F': 'a narrow no-break space',
  '\u200B': 'a zero-width space',
  '\u00AD': 'a soft hyphen',
  '\uFEFF': 'a byte-order mark',
  '\v': 'a vertical tab',
  '\f': 'a form feed',
  ' ': 'a space',
};

/** A character in quotes, or by its name and number where it cannot be seen. */
export function characterName(character: string): string {
  if (!INVISIBLE.test(character)) return `"${character}"`;
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return `${CHARACTER_NAMES[character] ?? 'an invisible character'} (U+${code})`;
}

/** Names the first character of a text that cannot be seen and is not XML's white space. */
export function invisibleIn(text: string): string | undefined {
  const character = /(?![ \t\r\n])[\p{C}\p{Z}]/u.exec(text)?.[0];
  return character && characterName(character);
}

export function listed(items: string[], conjunction: 'or' | 'and' = 'or'): string {
  if (items.length > 8) return `${items.slice(0, 7).join(', ')} ${conjunction} ${items.length - 7} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : (items[0] ?? '');
}
