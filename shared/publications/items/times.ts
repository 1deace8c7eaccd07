import type { Time } from '../../base/time.ts';
import { recurrenceWords } from '../../datex/validity/calendar-words.ts';
import { readValidityElement, summariseValidity } from '../../datex/validity/read.ts';
import type { XmlElement } from '../../document/element.ts';
import type { Period, Validity } from '../../model/record.ts';
import type { ReadingContext } from '../../model/situation.ts';

/** Suppliers write a year such as 2999 for "no end". */
const NEVER = Date.UTC(2900, 0);

/** Reads a `Validity` or an `OverallPeriod`. */
export function readTimes(element: XmlElement, context: ReadingContext): Validity {
  const validity = summariseValidity(readValidityElement(element, context), context);
  return (validity.end ?? 0) >= NEVER ? { ...validity, end: undefined } : validity;
}

const momentWords = (time: Time): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;

const spanWords = ({ start, end }: Period): string[] => [
  ...(start === undefined ? [] : [`from ${momentWords(start)}`]),
  ...(end === undefined ? [] : [`until ${momentWords(end)}`]),
];

function periodWords(period: Period): string {
  const recurs = period.times ?? period.dates ?? period.special;
  return [...(recurs ? [recurrenceWords(period, Number.NaN)] : []), ...spanWords(period)].join(' ');
}

const distinct = (periods: Period[] = []): string =>
  [...new Set(periods.map(periodWords))].filter(Boolean).join(' and ');

/** Words that hold whenever and wherever they are read, since they are stored. */
export function timesInWords(validity: Validity): string {
  const exceptions = distinct(validity.exceptions);
  const parts = [distinct(validity.periods), spanWords(validity).join(' '), exceptions && `except ${exceptions}`];
  return parts.filter(Boolean).join(', ') || 'always';
}
