import { span } from '../../../base/wording.ts';
import { enumOf, numberOf } from '../../../datex/values.ts';
import { child } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';

/** No queue lasts longer, not even of lorries at a border, but 5 minutes in milliseconds do. */
const LONGEST_MINUTES = 3 * 24 * 60;
/** A band is a rough word, and is often set apart from the measured time. */
const TOLERANCE = 1.5;
/** The least and the most, in minutes. The names that begin with "delay" are version 1's. */
const BANDS = new Map<string | undefined, [number, number]>([
  ['negligible', [0, 10]],
  ['upToTenMinutes', [0, 10]],
  ['delayLessThanThirtyMinutes', [0, 30]],
  ['betweenTenMinutesAndThirtyMinutes', [10, 30]],
  ['betweenThirtyMinutesAndOneHour', [30, 60]],
  ['delayBetweenThirtyMinutesAndOneHour', [30, 60]],
  ['betweenOneHourAndThreeHours', [60, 180]],
  ['delayBetweenOneHourAndThreeHours', [60, 180]],
  ['betweenThreeHoursAndSixHours', [180, 360]],
  ['delayBetweenThreeHoursAndSixHours', [180, 360]],
  ['longerThanSixHours', [360, LONGEST_MINUTES]],
  ['delayLongerThanSixHours', [360, LONGEST_MINUTES]],
]);

export const delayImplausible: Rule = {
  id: 'delay-implausible',
  severity: 'warning',
  group: 'message',
  description: 'A delay in seconds must agree with its band, and last no longer than days.',
  why: 'Route planners add it to the journey, so a delay in milliseconds shuts the road and one in minutes hides a queue.',
  source: 'DATEX II data dictionary, Delays',
  remedy: 'Send delayTimeValue in seconds, and the delayBand that holds it.',
  element: {
    wants: (name) => name === 'delayTimeValue',
    check(element) {
      // Suppliers send 0 beside any band for a delay that they have not measured.
      const seconds = numberOf(element) ?? 0;
      if (seconds <= 0) return undefined;
      const name = enumOf(child(element.parent, 'delayBand') ?? child(element.parent, 'delayCoded'));
      const band = BANDS.get(name);
      const [least, most] = band ?? [0, LONGEST_MINUTES];
      const fits = (minutes: number): boolean => minutes >= least / TOLERANCE && minutes <= most * TOLERANCE;
      if (fits(seconds / 60)) return undefined;
      const said = `The delay is ${seconds} seconds${seconds < 120 ? '' : ` (${span(seconds * 1000)})`}`;
      const unit = (seconds >= 30_000 && fits(seconds / 60_000) && 'milliseconds') || (fits(seconds) && 'minutes');
      const fault = band ? `but its band is ${name}` : 'which is implausible';
      return { message: `${said}, ${fault}.${unit ? ` It may be in ${unit}.` : ''}` };
    },
  },
};
