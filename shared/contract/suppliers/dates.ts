import { DAY, HOUR, MINUTE, type Time } from '../../base/time.ts';
import { wallClock } from '../../datex/validity/zone.ts';
import type { PullSource } from '../../model/supplier.ts';

/** Such as `{{date:YYYYMMDD}}` or `{{date-2h:YYYY-MM-DDTHH:mm:ss}}`. */
const DATE = /\{\{date(?:([+-]\d{1,4})([dhm]))?:([^{}]+)\}\}/g;
const UNIT_MS: Record<string, number> = { d: DAY, h: HOUR, m: MINUTE };
/** Where each field stands in an ISO 8601 time. */
const FIELDS: Record<string, [start: number, end: number]> = {
  YYYY: [0, 4],
  YY: [2, 4],
  MM: [5, 7],
  DD: [8, 10],
  HH: [11, 13],
  mm: [14, 16],
  ss: [17, 19],
};
const FIELD = new RegExp(Object.keys(FIELDS).join('|'), 'g');

function fillDates(template: string, now: Time, timeZone: string): string {
  return template.replace(DATE, (_, count = '0', unit = 'd', format: string) => {
    const shift = Number(count) * (UNIT_MS[unit] as number);
    // A day is one of the calendar, also where the clocks change.
    const wall = unit === 'd' ? wallClock(now, timeZone) + shift : wallClock(now + shift, timeZone);
    const iso = new Date(wall).toISOString();
    return format.replace(FIELD, (field) => iso.slice(...(FIELDS[field] as [number, number])));
  });
}

/** The source with the dates in its address and body filled in. */
export function withDates(source: PullSource, now: Time, timeZone = 'UTC'): PullSource {
  const filled = { ...source, url: fillDates(source.url, now, timeZone) };
  return source.body ? { ...filled, body: fillDates(source.body, now, timeZone) } : filled;
}
