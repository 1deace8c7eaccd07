import { DAY, MINUTE, type Time } from '../../base/time.ts';
import { capitalised } from '../../base/wording.ts';
import type { Period, Validity } from '../../model/record.ts';
import { clockWords, listed, MONTHS, recurrenceWords, WEEKDAYS } from './calendar-words.ts';
import { nextMoment } from './next.ts';
import { statusByTimes } from './status.ts';
import { wallClock } from './zone.ts';

const NEAR_DAYS: Record<number, string> = { [-1]: 'yesterday', 0: 'today', 1: 'tomorrow' };
const MAX_PATTERNS = 3;
const EVENING = 18 * 3600;

/** The time and zone of the person who reads the description. */
interface Reader {
  at: Time;
  zone: string;
}

const recurs = (period: Period): boolean => Boolean(period.times ?? period.dates ?? period.special);
const secondsOf = (time: Time, { zone }: Reader): number => (((wallClock(time, zone) % DAY) + DAY) % DAY) / 1000;

function dateWords(time: Time, { at, zone }: Reader): string {
  const [date, today] = [new Date(wallClock(time, zone)), new Date(wallClock(at, zone))];
  const daysAhead = Math.floor(date.getTime() / DAY) - Math.floor(today.getTime() / DAY);
  const weekday = daysAhead > 0 && daysAhead < 7 ? WEEKDAYS[(date.getUTCDay() + 6) % 7] : undefined;
  const year = date.getUTCFullYear() === today.getUTCFullYear() ? '' : ` ${date.getUTCFullYear()}`;
  return NEAR_DAYS[daysAhead] ?? weekday ?? `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}${year}`;
}

function momentWords(time: Time, reader: Reader): string {
  const date = dateWords(time, reader);
  return `${date === 'today' ? '' : `${date} `}${clockWords(secondsOf(time, reader))}`;
}

function spanWords({ start, end }: Period, reader: Reader, words: typeof dateWords = momentWords): string {
  if (start === undefined) return end === undefined ? '' : `until ${words(end, reader)}`;
  if (end === undefined) return `from ${words(start, reader)}`;
  const sameDay = words === momentWords && dateWords(start, reader) === dateWords(end, reader);
  return `from ${words(start, reader)} until ${sameDay ? clockWords(secondsOf(end, reader)) : words(end, reader)}`;
}

/** Each pattern once, with those of its bounds that still matter. */
function periodWords(periods: Period[], overall: Period, reader: Reader): string {
  const localOffset = (wallClock(reader.at, reader.zone) - reader.at) / MINUTE;
  const phrases = periods.map((period) => {
    if (!recurs(period)) return spanWords(period, reader);
    const start = period.start !== overall.start && (period.start ?? 0) > reader.at ? period.start : undefined;
    const end = (period.end ?? Number.NaN) < (overall.end ?? Number.POSITIVE_INFINITY) ? period.end : undefined;
    return `${recurrenceWords(period, localOffset)} ${spanWords({ start, end }, reader, dateWords)}`.trim();
  });
  const distinct = [...new Set(phrases)];
  const more = distinct.splice(MAX_PATTERNS).length;
  return listed(more ? [...distinct, `${more} more`] : distinct);
}

function overallWords({ start, end, overrunning }: Validity, reader: Reader): string {
  const since = start === undefined ? '' : `since ${momentWords(start, reader)}`;
  if (start !== undefined && reader.at < start) return spanWords({ start, end }, reader);
  if (end === undefined) return since || 'no times given';
  if (reader.at <= end) return `${since && `${since}, `}until ${momentWords(end, reader)}`;
  if (overrunning) return `${since && `${since}, `}overrunning (was due to end ${momentWords(end, reader)})`;
  return spanWords({ start, end }, reader);
}

/** Whether a record with periods is in force, and when that changes. */
function outlookWords(validity: Validity, reader: Reader): string | undefined {
  if (statusByTimes(validity, reader.at) === 'active') {
    const pause = nextMoment(validity, reader.at, 'inactive');
    return pause === undefined ? 'in force now' : `in force now until ${momentWords(pause, reader)}`;
  }
  const next = nextMoment(validity, reader.at, 'active');
  if (next === undefined) return 'no further period';
  const [date, seconds] = [dateWords(next, reader), secondsOf(next, reader)];
  const day = date === 'today' && seconds >= EVENING ? 'tonight' : date;
  return `next ${/^to/.test(day) ? '' : 'on '}${day} at ${clockWords(seconds)}`;
}

function scheduleWords(validity: Validity, reader: Reader): string {
  const { start, end, periods = [], zone = reader.zone } = validity;
  const ahead = (period: Period): boolean => reader.at <= (period.end ?? reader.at);
  const exceptions = validity.exceptions?.filter(ahead) ?? [];
  const interrupts = (period: Period): boolean =>
    recurs(period) || (period.start ?? 0) > (start ?? 0) || (period.end ?? Number.NaN) < (end ?? Number.MAX_VALUE);
  const plain = exceptions.length === 0 && (periods.length === 0 || !periods.every(interrupts));
  if (plain || !ahead(validity)) return overallWords(validity, reader);

  const coming = periods.filter(ahead);
  const bounds = spanWords({ start: (start ?? 0) > reader.at ? start : undefined, end }, reader, dateWords);
  let schedule = overallWords(validity, reader);
  if (coming.some(recurs)) schedule = `${periodWords(coming, validity, reader)} ${bounds}`.trim();
  else if (periods.length > 1) schedule = `in ${periods.length} periods ${bounds}`.trim();
  else if (periods[0]) schedule = spanWords(periods[0], reader);
  if (exceptions.length > 0) schedule += `, except ${periodWords(exceptions, validity, reader)}`;
  // Patterns are in the supplier's clock time, which need not be the reader's.
  if (wallClock(reader.at, zone) !== wallClock(reader.at, reader.zone)) schedule += ` (pattern in ${zone} time)`;
  const obvious = periods.length === 1 && !periods.some(recurs) && exceptions.length === 0;
  return validity.status || obvious ? schedule : `${schedule}; ${outlookWords(validity, reader)}`;
}

/** Such as "Weeknights 21:00–05:00 until 14 March; next tonight at 21:00". `zone` is the reader's. */
export function describeValidity(
  validity: Validity,
  at: Time,
  zone: string = Intl.DateTimeFormat().resolvedOptions().timeZone,
): string {
  const schedule = scheduleWords(validity, { at, zone });
  const overrides = validity.status && validity.status !== statusByTimes(validity, at);
  const words = overrides ? `${schedule}; the supplier marks it ${validity.status}` : schedule;
  return capitalised(words);
}
