import { DAY, daysInMonth, MINUTE, type Time } from '../base/time.ts';
import type { ReadingContext } from '../model/situation.ts';
import { momentOf, zoneOf } from './validity/zone.ts';

const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?`;
const OFFSET = String.raw`\s*(?:(Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?)`;
const DATE_TIME = new RegExp(String.raw`^(\d{4})-(\d\d)-(\d\d)(?:[T ]${CLOCK})?${OFFSET}$`, 'i');
const TIME_OF_DAY = new RegExp(String.raw`^(?:\d{4}-\d\d-\d\dT)?${CLOCK}${OFFSET}$`, 'i');
/** Nearly every time is written so, with each part at a fixed place. */
const PLAIN = /^2\d{3}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3,})?(?:Z|[+-]\d\d:\d\d)$/;
/** From 1 March of the year 0. */
const DAYS_TO_1970 = 719_468;

/** The seconds after midnight that the groups of CLOCK give, starting at `first`; NaN for no time of day. */
function secondsIn(match: RegExpExecArray, first: number): number {
  const [minutes, seconds] = [Number(match[first + 1] ?? 0), Number(match[first + 2] ?? 0)];
  const total = Number(match[first] ?? 0) * 3600 + minutes * 60 + seconds;
  return minutes > 59 || seconds > 60 || total > 86_400 ? Number.NaN : total;
}

/** The minutes east of UTC that the groups of OFFSET give, starting at `first`. */
function offsetIn(match: RegExpExecArray, first: number): number | undefined {
  if (!match[first + 1]) return match[first] ? 0 : undefined;
  const minutes = Number(match[first + 2]) * 60 + Number(match[first + 3] ?? 0);
  return match[first + 1] === '-' ? 0 - minutes : minutes;
}

/** NaN for a day that the calendar lacks. */
function midnightOf(year: number, month: number, day: number): number {
  if (day < 1 || day > daysInMonth(year, month)) return Number.NaN;
  // Counted in years that start in March, so that a leap day comes last. `Date.UTC` takes several times as long.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return (years * 365 + leapDays + dayOfYear - DAYS_TO_1970) * DAY;
}

function digitsAt(text: string, start: number, count: number = 2): number {
  let value = 0;
  for (let index = start; index < start + count; index++) value = value * 10 + text.charCodeAt(index) - 0x30;
  return value;
}

function readPlain(text: string): number {
  const end = text.length;
  const offset = text[end - 1] === 'Z' ? 0 : digitsAt(text, end - 5) * 60 + digitsAt(text, end - 2);
  const minutes = digitsAt(text, 11) * 60 + digitsAt(text, 14) + (text[end - 6] === '-' ? offset : -offset);
  const milliseconds = digitsAt(text, 17) * 1000 + (text[19] === '.' ? digitsAt(text, 20, 3) : 0);
  return midnightOf(digitsAt(text, 0, 4), digitsAt(text, 5), digitsAt(text, 8)) + minutes * MINUTE + milliseconds;
}

/**
 * Reads an `xs:dateTime`, and what suppliers send in its place: an offset without a colon, a decimal comma, a space
 * for the T, no seconds, a date alone. A time without an offset lies in the supplier's zone.
 */
export function readTime(text: string | undefined, context: ReadingContext): Time | undefined {
  if (text && PLAIN.test(text)) return readPlain(text) || undefined;
  const match = text && DATE_TIME.exec(text.trim());
  if (!match) return undefined;
  const midnight = midnightOf(Number(match[1]), Number(match[2]), Number(match[3]));
  const milliseconds = match[7] ? Number(match[7].slice(0, 3).padEnd(3, '0')) : 0;
  const wall = midnight + secondsIn(match, 4) * 1000 + milliseconds;
  if (Number.isNaN(wall)) return undefined;
  const offset = offsetIn(match, 8);
  return offset === undefined ? momentOf(wall, zoneOf(context)) : wall - offset * MINUTE;
}

/** Reads an `xs:time` as seconds after midnight, with its offset in minutes where it has one. */
export function readTimeOfDay(text: string | undefined): { seconds: number; offset?: number } | undefined {
  const match = text && TIME_OF_DAY.exec(text.trim());
  if (!match) return undefined;
  const seconds = secondsIn(match, 1);
  return Number.isNaN(seconds) ? undefined : { seconds, offset: offsetIn(match, 5) };
}
