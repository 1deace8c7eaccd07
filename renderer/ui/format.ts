import type { Time } from '../../shared/base/time.ts';

const LOCALE = 'en-GB';
const CLOCK = { hour: '2-digit', minute: '2-digit' } as const;
const DAY = { day: 'numeric', month: 'short' } as const;
const counts = new Intl.NumberFormat(LOCALE);
const minutes = new Intl.DateTimeFormat(LOCALE, CLOCK);
const seconds = new Intl.DateTimeFormat(LOCALE, { ...CLOCK, second: '2-digit' });
const days = new Intl.DateTimeFormat(LOCALE, DAY);
const weekdays = new Intl.DateTimeFormat(LOCALE, { weekday: 'short' });
const dates = new Intl.DateTimeFormat(LOCALE, { ...DAY, year: 'numeric' });

/** "12,345" */
export const formatCount = (count: number): string => counts.format(count);

/** "1 record", "12,345 records" */
export const plural = (count: number, one: string, many: string = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** "08:04", in the user's time zone like all the times here. */
export const formatClock = (time: Time): string => minutes.format(time);

/** "5 Jan", and "5 Jan 2025" in another year than that of `now`. */
export const formatDay = (time: Time, now: Time = time): string =>
  (new Date(time).getFullYear() === new Date(now).getFullYear() ? days : dates).format(time);

/** "Mon" */
export const formatWeekday = (time: Time): string => weekdays.format(time);

/** "5 Jan 2026, 08:04:31" */
export const formatDateTime = (time: Time): string => `${dates.format(time)}, ${seconds.format(time)}`;

/** As short as `now` allows: "08:04:31" today, "5 Jan 08:04" this year, else "5 Jan 2025 08:04". */
export function formatTime(time: Time, now: Time = Date.now(), precision: 'seconds' | 'minutes' = 'seconds'): string {
  const [then, today] = [new Date(time), new Date(now)];
  if (then.toDateString() === today.toDateString()) return (precision === 'seconds' ? seconds : minutes).format(time);
  return `${formatDay(time, now)} ${minutes.format(time)}`;
}

/** The value of a `datetime-local` field. */
export const asLocalInput = (time: Time): string =>
  new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);

/** "340 ms", "2.4 s", "45 s", "12 min", "3 h", "5 days" */
export function formatDuration(milliseconds: number): string {
  const second = milliseconds / 1000;
  if (second < 0.9995) return `${Math.round(milliseconds)} ms`;
  if (second < 59.5) return `${Number(second.toFixed(second < 10 ? 1 : 0))} s`;
  if (second < 90 * 60) return `${Math.round(second / 60)} min`;
  return second < 48 * 3600 ? `${Math.round(second / 3600)} h` : plural(Math.round(second / 86_400), 'day');
}

/** "now", "12 s ago", "in 3 min" */
export function formatRelative(time: Time, now: Time = Date.now()): string {
  const distance = Math.round(Math.abs(time - now) / 1000) * 1000;
  if (distance === 0) return 'now';
  return time < now ? `${formatDuration(distance)} ago` : `in ${formatDuration(distance)}`;
}

/** "812 B", "4.2 kB", "189 MB" */
export function formatSize(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power && value < 10 ? 1 : 0)} ${units[power]}`;
}

export const errorText = (error: unknown): string => (error instanceof Error ? error.message : String(error));
