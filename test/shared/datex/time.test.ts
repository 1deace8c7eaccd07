import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { readTime } from '../../../shared/datex/time.ts';
import { propertyOptions } from '../../support/property.ts';

const iso = (text, context = {}) => new Date(readTime(text, context)).toISOString();

it.each([
  ['2026-07-03T12:25:45+02:00', '2026-07-03T10:25:45.000Z'],
  ['\n  2026-07-03T12:25:45.8958836Z ', '2026-07-03T12:25:45.895Z'],
  ['2026-07-03T12:25:45+0200', '2026-07-03T10:25:45.000Z'],
  ['2026-07-03T12:25:45-03', '2026-07-03T15:25:45.000Z'],
  ['2026-07-03T12:25:45,5-00:30', '2026-07-03T12:55:45.500Z'],
  ['2026-07-03 12:25z', '2026-07-03T12:25:00.000Z'],
  ['2026-12-31T24:00:00Z', '2027-01-01T00:00:00.000Z'],
  ['2028-02-29', '2028-02-29T00:00:00.000Z'],
  ['0001-01-01T00:00:00Z', '0001-01-01T00:00:00.000Z'],
])('reads %j', (text, expected) => expect(iso(text)).toBe(expected));

it.each(['', 'soon', '03/07/2026 12:25', '2026-02-29T10:00:00Z', '2026-13-01T10:00:00Z', '2026-07-03T24:30:00Z'])(
  'guesses nothing for %j',
  (text) => expect(readTime(text, {})).toBeUndefined(),
);

it("takes a time without an offset in the supplier's zone, else in its country's, else in UTC", () => {
  expect(iso('2026-07-03T12:00:00', { country: 'es', timeZone: 'Atlantic/Canary' })).toBe('2026-07-03T11:00:00.000Z');
  expect(iso('2026-07-03T12:00:00', { country: 'es' })).toBe('2026-07-03T10:00:00.000Z');
  expect(iso('2026-01-03T12:00:00', { country: 'fi' })).toBe('2026-01-03T10:00:00.000Z');
  expect(iso('2026-07-03T12:00:00', { country: 'other' })).toBe('2026-07-03T12:00:00.000Z');
});

it('takes the first of a repeated hour, and moves on from a skipped one', () => {
  expect(iso('2026-10-25T02:30:00', { country: 'nl' })).toBe('2026-10-25T00:30:00.000Z');
  expect(iso('2026-10-25T03:30:00', { country: 'nl' })).toBe('2026-10-25T02:30:00.000Z');
  expect(iso('2026-03-29T02:30:00', { country: 'nl' })).toBe('2026-03-29T01:30:00.000Z');
});

it('reads any plain time as Date does', () => {
  const moments = fc.integer({ min: Date.UTC(2000, 1), max: Date.UTC(2999, 0) });
  const endings = fc.constantFrom('Z', '.123Z', '.9876543-03:30', '+02:00', '-00:00');
  const plain = fc.property(moments, endings, (moment, ending) => {
    const text = new Date(moment).toISOString().slice(0, 19) + ending;
    expect(readTime(text, {})).toBe(Date.parse(text));
  });
  return fc.assert(plain, propertyOptions(500));
});
