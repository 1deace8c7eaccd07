import { DAY, MINUTE, type Time } from '../../base/time.ts';
import type { ReadingContext } from '../../model/situation.ts';

interface Zone {
  format: Intl.DateTimeFormat;
  /** The offset at the start of each UTC day asked for. Intl is far too slow to ask for each record. */
  offsets: Map<number, number>;
}

const zones = new Map<string, Zone>();
const countryZones = new Map<string, string>();

function zoneNamed(timeZone: string): Zone {
  const zone = zones.get(timeZone) ?? {
    format: new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
    offsets: new Map(),
  };
  zones.set(timeZone, zone);
  return zone;
}

function lookUpOffset({ format }: Zone, at: Time): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(at)) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
}

function offsetOnDay(zone: Zone, day: number): number {
  const offset = zone.offsets.get(day) ?? lookUpOffset(zone, day * DAY);
  zone.offsets.set(day, offset);
  return offset;
}

/** What a clock in the zone shows at that moment, as if it were a time in UTC. */
export function wallClock(at: Time, zoneName: string): number {
  const zone = zoneNamed(zoneName);
  const day = Math.floor(at / DAY);
  const offset = offsetOnDay(zone, day);
  return at + (offset === offsetOnDay(zone, day + 1) ? offset : lookUpOffset(zone, at));
}

/** The moment at which the zone's clocks show `wall`: the first of two in autumn, an hour on in spring's gap. */
export function momentOf(wall: number, zone: string): Time {
  const withOffsetAt = (at: Time): Time => wall - (wallClock(at, zone) - at);
  const [early, late] = [withOffsetAt(wall - DAY), withOffsetAt(wall + DAY)];
  return wallClock(early, zone) !== wall && wallClock(late, zone) === wall ? late : early;
}

function mainZoneOf(country: string): string {
  if (!/^[a-z]{2}$/.test(country)) return 'UTC';
  const all = new Intl.Locale(`und-${country === 'uk' ? 'gb' : country}`).getTimeZones() ?? [];
  // The list is alphabetical, so Spain's begins with Africa/Ceuta.
  return all.find((zone) => zone.startsWith('Europe/')) ?? all[0] ?? 'UTC';
}

/** The zone for what the data gives without an offset: the supplier's setting, else its country's, else UTC. */
export function zoneOf({ timeZone, country = '' }: ReadingContext): string {
  if (timeZone) return timeZone;
  const zone = countryZones.get(country) ?? mainZoneOf(country);
  countryZones.set(country, zone);
  return zone;
}
