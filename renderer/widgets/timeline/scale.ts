import { DAY, HOUR, MINUTE, type Time } from '../../../shared/base/time.ts';
import { formatClock, formatDay } from '../../ui/format.ts';

export const BUCKETS = 120;
/** The room that the last mark's label needs. */
const LABEL_BUCKETS = 9;

/** How far the timeline reaches to each side, and the time between its marks. */
export const RANGES = {
  '± 5 min': { reach: 5 * MINUTE, mark: MINUTE },
  '± 1 hour': { reach: HOUR, mark: 15 * MINUTE },
  '± 6 hours': { reach: 6 * HOUR, mark: 2 * HOUR },
  '± 1 day': { reach: DAY, mark: 6 * HOUR },
  '± 10 days': { reach: 10 * DAY, mark: 2 * DAY },
  '± 30 days': { reach: 30 * DAY, mark: 7 * DAY },
};
export type RangeName = keyof typeof RANGES;

/** The default range. A short history would be too small to see on a long scale. */
export const rangeForHistory = (length: number): RangeName => (length < HOUR ? '± 1 hour' : '± 6 hours');

export interface Scale {
  from: Time;
  to: Time;
  /** The length of one bar, and of one step by key. */
  step: number;
  marks: { time: Time; label: string }[];
}

function marksBetween(from: Time, to: Time, every: number): Scale['marks'] {
  const marks: Scale['marks'] = [];
  // Stepping by the calendar keeps the marks on round local times across a change of the clocks.
  const date = new Date(from);
  for (date.setHours(0, 0, 0, 0); date.getTime() <= to; ) {
    const time = date.getTime();
    if (time >= from)
      marks.push({ time, label: date.getHours() + date.getMinutes() === 0 ? formatDay(time) : formatClock(time) });
    date.setMinutes(date.getMinutes() + every / MINUTE);
  }
  return marks;
}

/** Centred on the present, or on a whole number of its own lengths from there where the moment shown lies outside. */
export function scaleFor(range: RangeName, now: Time, at: Time): Scale {
  const { reach, mark } = RANGES[range];
  const step = (2 * reach) / BUCKETS;
  const present = Math.floor(now / step) * step;
  const centre =
    Math.abs(at - present) <= reach + step ? present : present + Math.round((at - present) / (2 * reach)) * 2 * reach;
  const [from, to] = [centre - reach, centre + reach];
  return { from, to, step, marks: marksBetween(from, to - LABEL_BUCKETS * step, mark) };
}

/** Where a time lies on the scale, from 0 to 1. */
export const shareOf = ({ from, to }: Scale, time: Time): number =>
  Math.min(1, Math.max(0, (time - from) / (to - from)));
