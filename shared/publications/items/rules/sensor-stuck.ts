import { quoted, span, utc } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

const FEWEST_READINGS = 10;

export const sensorStuck: Rule = {
  id: 'sensor-stuck',
  severity: 'warning',
  group: 'delivery',
  description:
    'Values other than 0 must not stay the same for ten readings and an hour (traffic), six hours (weather) or three days (free spaces).',
  why: 'A failed sensor whose last values are sent with new times looks healthy.',
  remedy: 'Mark the values of a sensor that no longer reports with dataError, or keep their true time.',
  unchanged({ id, terms }, { since, time, readings }) {
    if (readings < FEWEST_READINGS || time - since < (terms.reading?.[1] ?? 0)) return undefined;
    return {
      message: `The values of ${quoted(id)} have been the same in ${readings} readings over ${span(time - since)}, since ${utc(since)}.`,
    };
  },
};
