import type { Time } from '../../base/time.ts';
import type { Period, Validity } from '../../model/record.ts';

type Bound = Time | undefined;

/** The tighter of two bounds, where a missing one is open. */
const later = (a: Bound, b: Bound): Bound => (a === undefined || b === undefined ? (a ?? b) : Math.max(a, b));
const earlier = (a: Bound, b: Bound): Bound => (a === undefined || b === undefined ? (a ?? b) : Math.min(a, b));

const isOff = ({ status }: Validity): boolean => status === 'suspended' || status === 'planned';

const periodsWithin = ({ start, end, periods = [{}] }: Validity): Period[] =>
  periods.map((period) => ({ ...period, start: later(period.start, start), end: earlier(period.end, end) }));

/** When all hold. Of two sets of periods the inner one is kept, which errs towards being in force. */
export function allOf(validities: (Validity | undefined)[]): Validity | undefined {
  const known = validities.filter((validity) => validity !== undefined);
  if (known.length < 2) return known[0];
  const exceptions = known.flatMap((validity) => validity.exceptions ?? []);
  return {
    status: known.find(isOff)?.status,
    start: known.map(({ start }) => start).reduce(later),
    end: known.map(({ end }) => end).reduce(earlier),
    periods: known.findLast(({ periods }) => periods)?.periods,
    exceptions: exceptions.length ? exceptions : undefined,
    zone: known.find(({ zone }) => zone)?.zone,
  };
}

/** When any holds. An exception stays only if all have it. */
export function anyOf(validities: (Validity | undefined)[]): Validity | undefined {
  const known = validities.filter((validity) => validity !== undefined);
  if (known.length < validities.length) return undefined;
  const live = [...new Map(known.filter((one) => !isOff(one)).map((one) => [JSON.stringify(one), one])).values()];
  const [first] = live;
  if (!first || live.length === 1) return first ?? known[0];
  const widest = (bounds: Bound[], pick: typeof later): Bound =>
    bounds.includes(undefined) ? undefined : bounds.reduce(pick);
  const sharesExceptions = live.every(
    ({ exceptions }) => JSON.stringify(exceptions) === JSON.stringify(first.exceptions),
  );
  return {
    start: widest(
      live.map(({ start }) => start),
      earlier,
    ),
    end: widest(
      live.map(({ end }) => end),
      later,
    ),
    periods: live.flatMap(periodsWithin),
    exceptions: sharesExceptions ? first.exceptions : undefined,
    zone: live.find(({ zone }) => zone)?.zone,
  };
}
