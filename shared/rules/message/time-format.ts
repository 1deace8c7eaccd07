import { quoted, utc } from '../../base/wording.ts';
import { readTime, readTimeOfDay } from '../../datex/time.ts';
import { zoneOf } from '../../datex/validity/zone.ts';
import type { ReadingContext } from '../../model/situation.ts';
import type { Notice, Rule } from '../../publications/rule.ts';

type Fault = Omit<Notice<never>, 'at'> | undefined;

const TIME_NAME = /Time(stamp|Default)?$|OfPeriod$|^time|^last[A-Z]|(Start|End)$/;
/** The times that the viewer itself uses. */
const NEEDED = /^(publication|situationRecord(Creation|Version)|overall(Start|End))Time$|^(start|end)OfPeriod$/;
/** A fast path: nearly every time matches this, and needs no further check. */
const USUAL =
  /^2\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|\+0[0-3]:00)$/;
const LEGAL = /^(?:\d{4}-\d\d-\d\dT)?\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/;
const REAL_OFFSET = /^(Z|(\+(0\d|1[0-4])|-(0\d|1[0-2])):(00|30|45))$/;
const NEVER_SET = /^(0001-01-01|1899-12-3[01]|19[07]0-01-01)T/;

function timeOfDayFault(value: string): Fault {
  const isRead = readTimeOfDay(value) !== undefined;
  if (isRead && LEGAL.test(value) && !value.includes('T')) return undefined;
  const message = `${quoted(value)} is not a time of day such as 21:00:00${isRead ? '' : ', and could not be read'}.`;
  return { message, severity: 'error' };
}

function dateTimeFault(value: string, context: ReadingContext): Fault {
  // The schema allows it, and it is what the last moment of 9999 in UTC becomes in a European zone.
  if (/^[1-9]\d{4,}-\d\d-\d\dT/.test(value)) {
    return { message: `${quoted(value)} lies past the year 9999, which few consumers can read.` };
  }
  const time = readTime(value, context);
  if (time === undefined)
    return { message: `${quoted(value)} could not be read as a date and time.`, severity: 'error' };
  const legal = LEGAL.exec(value);
  if (!legal) {
    const fault = /:\d\d(\.\d+)?[+-]\d{4}$/.test(value)
      ? 'has no colon in its offset'
      : 'is not in the form of xs:dateTime';
    return { message: `${quoted(value)} ${fault}. It was read as ${utc(time)}.`, severity: 'error' };
  }
  if (NEVER_SET.test(value))
    return { message: `${quoted(value)} is what a program writes for a time that was never set.` };
  const offset = legal[1];
  if (!offset) return { message: `${quoted(value)} has no time zone. It was read as a time in ${zoneOf(context)}.` };
  if (REAL_OFFSET.test(offset)) return undefined;
  const isLegal = /^.((0\d|1[0-3]):[0-5]\d|14:00)$/.test(offset);
  return { message: `${quoted(value)} has an offset that no time zone has.`, severity: isLegal ? undefined : 'error' };
}

function faultOf(name: string, value: string, context: ReadingContext): Fault {
  if (name.endsWith('TimeOfPeriod')) return timeOfDayFault(value);
  return NEEDED.test(name) || /^\d{4}-\d\d-\d\d[T ]/.test(value) ? dateTimeFault(value, context) : undefined;
}

export const timeFormat: Rule = {
  id: 'time-format',
  severity: 'warning',
  group: 'message',
  description: 'A time must be written in full, with its offset from UTC.',
  why: 'Without an offset each consumer assumes its own zone, and is hours out. A form that XML Schema forbids is an error.',
  source: 'XML Schema, xs:dateTime',
  remedy: 'Write times like 2026-03-14T08:00:00Z or 2026-03-14T09:00:00+01:00.',
  element: {
    wants: (name) => TIME_NAME.test(name),
    check(element, context) {
      const { name, text } = element;
      if (USUAL.test(text)) return undefined;
      const fault = faultOf(name, text.trim(), context);
      if (!fault?.severity) return fault;
      // The name alone does not tell: a travelTime is a number of seconds, and an extension may define free text.
      // So whether the form is an error is left to the schema.
      const isTime = NEEDED.test(name) || name.endsWith('TimeOfPeriod');
      return { message: fault.message, severity: isTime ? fault.severity : undefined, schemaPlaces: [element] };
    },
  },
};
