import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { HOUR } from '../../../../shared/base/time.ts';
import { propertyOptions } from '../../../support/property.ts';
import { messageIdOf, minute, sampleStore, site, spotOf } from '../../../support/samples.ts';

const IDS = ['A', 'A1', 'A","B', 'ü~\u{1F697}'];
const CHANNELS = [
  { quantity: 'speed', index: 0 },
  { quantity: 'speed', index: 101, lane: 'lane1', vehicles: 'all' },
  { quantity: 'traffic-status' },
];

const value = fc.oneof(
  fc.constantFrom(null, 0, 239, 240, 255, 60, -60, 2 ** 53, 0.1 + 0.2, '', '0', 'freeFlow'),
  fc.integer({ min: -99_999, max: 99_999 }).map((number) => number / 100),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
  fc.string({ unit: 'grapheme' }),
);
/** Minutes off its delivery: on time, repeated, late, and from clocks that are years wrong. */
const offset = fc.constantFrom(0, 0, 0, -1, -2, -5, -90, 3, -5e6, 5e6);
const entry = fc.record({
  id: fc.constantFrom(...IDS),
  offset: fc.option(offset, { nil: undefined }),
  values: fc.tuple(...CHANNELS.map(() => fc.record({ value, offset: fc.option(offset, { nil: undefined, freq: 2 }) }))),
});
const delivery = fc.record({
  entries: fc.array(entry, { maxLength: 5 }),
  effect: fc.constantFrom('update', 'update', 'snapshot', 'none'),
});
const history = fc.array(delivery, { minLength: 1, maxLength: 200, size: 'max' });

function sitesOf({ entries }, number) {
  const timeOf = (offset) => (offset === undefined ? undefined : minute(number + offset));
  return entries.map(({ id, offset, values }) => {
    const own = values.map(({ value, offset }, index) => ({ ...CHANNELS[index], value, time: timeOf(offset) }));
    return site(id, timeOf(offset), own);
  });
}

/** The model: a row for each entry, with every time written out. */
const rowsOf = (deliveries) =>
  deliveries.flatMap((one, number) =>
    sitesOf(one, number).map(({ id, time = minute(number), values }, index) => {
      const timed = values.map((own) => ({ ...own, time: own.time ?? time }));
      return { id, time, values: timed, number, effect: one.effect, spot: spotOf(index) };
    }),
  );

function latestOf(rows) {
  const latest = {};
  for (const row of rows) {
    const held = latest[row.id];
    const isOlder = held && row.time < held.time;
    const isLate = isOlder && held.time <= minute(row.number) && held.time >= minute(row.number) - HOUR;
    if (
      !held ||
      (held.number === row.number ? !isOlder : row.effect === 'snapshot' || (row.effect === 'update' && !isLate))
    )
      latest[row.id] = row;
  }
  return Object.values(latest).map(({ id, time, values, number, spot }) => [
    id,
    time,
    values,
    messageIdOf(number),
    spot,
  ]);
}

const byText = (values) => values.toSorted((a, b) => (`${a}` < `${b}` ? -1 : 1));
const byChannelAndTime = (values) => new Map(values.map((one) => [`${one.index} ${one.time}`, one]));

it('gives the latest values at any moment, and each series, as a row for each value would', () => {
  const property = fc.property(history, fc.nat(200), (deliveries, moment) => {
    const store = sampleStore();
    for (const [number, one] of deliveries.entries()) store.add(number, sitesOf(one, number), { effect: one.effect });
    const rows = rowsOf(deliveries);

    for (const asOf of [undefined, minute(moment)]) {
      const latest = store.latest({ asOf }).map(({ status: { id, time, values }, origin }) => {
        return [id, time, values.map((own) => ({ time, ...own })), origin.messageId, origin.spot];
      });
      expect(byText(latest)).toEqual(byText(latestOf(rows.filter(({ number }) => !asOf || number <= moment))));
    }
    for (const id of IDS) {
      const expected = byChannelAndTime(rows.filter((row) => row.id === id).flatMap(({ values }) => values));
      const series = store.series(id);
      expect([series.length, byChannelAndTime(series)]).toEqual([expected.size, expected]);
      expect(series).toEqual(series.toSorted((a, b) => a.time - b.time));
      const [from, to] = [minute(moment - 20), minute(moment)];
      const part = series.filter(({ time }) => time >= from && time <= to);
      expect(store.series(id, { from, to })).toEqual(part);
    }
  });
  fc.assert(property, propertyOptions(20));
});
