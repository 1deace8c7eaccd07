import { describe, expect, it } from 'vitest';
import { linesOf } from '../../../renderer/publications/items/detail/series.ts';
import {
  entriesOf,
  matcherOf,
  NO_FILTER,
  placesOf,
  sorted,
  spreadsIn,
} from '../../../renderer/publications/items/entries.ts';
import { marksOf } from '../../../renderer/publications/items/map/marks.ts';
import { inWords } from '../../../renderer/publications/items/values.ts';
import { colouringsFor } from '../../../renderer/publications/measurements/colourings.ts';
import { byFreeSpaces } from '../../../renderer/publications/parking/colouring.ts';
import { byChannel } from '../../../shared/publications/by-channel.ts';

const HOUR = 3_600_000;
const row = (key, summary, rest = {}) => ({ supplierId: 's', key, id: key, name: null, updated: 0, summary, ...rest });

function coloured(rows, { at = 0, colourings = colouringsFor } = {}) {
  const places = placesOf(rows, false);
  return entriesOf(places, colourings(spreadsIn(places))[0], () => at, HOUR);
}
const statesOf = (entries) => entries.map(({ state }) => state.label);

it('spells out an enumeration value that has a word of one letter', () => {
  expect(inWords('keepASafeDistance')).toBe('Keep a safe distance');
});

describe('colouring', () => {
  it('tells a standstill from no data, and both from a site that measures something else', () => {
    const rows = [
      row('a', { speed: 0 }),
      row('b', { speed: null }),
      row('c', { humidity: 50 }),
      row('d', { speed: 80 }),
    ];
    expect(statesOf(coloured(rows))).toEqual(['< 30', 'No data', 'Not measured here', '≥ 80']);
  });

  it('takes the colour from a value that is out of date', () => {
    const rows = [row('a', { speed: 100 }), row('b', { speed: 100 }, { updated: 1.5 * HOUR })];
    expect(statesOf(coloured(rows, { at: 2 * HOUR }))).toEqual(['Out of date', '≥ 80']);
  });

  it('judges a travel time against free flow, and calls none free without one', () => {
    const rows = [row('a', { 'travel-time': 600, 'free-flow-travel-time': 280 }), row('b', { 'travel-time': 60 })];
    expect(statesOf(coloured(rows))).toEqual(['Twice as long', 'No free-flow time']);
  });

  it('makes round steps for a quantity without a customary scale', () => {
    const rows = [row('a', { 'air-pressure': 987 }), row('b', { 'air-pressure': 1031 })];
    expect(statesOf(coloured(rows))).toEqual(['< 990', '≥ 1,020']);
  });

  it('believes a car park that says it is full or closed, whatever its count', () => {
    const summaries = [
      { 'vacant-spaces': 40, status: 'full' },
      { 'vacant-spaces': 40, status: 'closed' },
      { 'vacant-spaces': 5, capacity: 100 },
      { status: 'spacesAvailable' },
      { capacity: 100 },
    ];
    const entries = coloured(
      summaries.map((summary, index) => row(`${index}`, summary)),
      { colourings: () => [byFreeSpaces] },
    );
    expect(statesOf(entries)).toEqual(['Full', 'Closed', 'Almost full', 'Spaces free', 'No data']);
  });
});

describe('the table and the map', () => {
  it('sorts no data last in either direction', () => {
    const entries = coloured([row('a', { speed: null }), row('b', { speed: 0 }), row('c', { speed: 9 })]);
    const order = (descending) => sorted(entries, ({ value }) => value, descending).map(({ value }) => value);
    expect([order(false), order(true)]).toEqual([
      [0, 9, null],
      [9, 0, null],
    ]);
  });

  it('keeps a line that crosses an area, although its symbol lies outside', () => {
    const geometry = {
      type: 'LineString',
      coordinates: [
        [4, 52],
        [8, 52],
      ],
    };
    const entries = coloured([
      row('line', {}, { anchor: [6, 52], geometry }),
      row('point', {}, { anchor: [6, 52] }),
      row('nowhere', {}),
    ]);
    const kept = entries.filter(matcherOf({ ...NO_FILTER, area: [4, 51, 5, 53] }));
    expect(kept.map(({ place }) => place.name)).toEqual(['line']);
  });

  it('shows the slowest of the sites that share a mark', () => {
    const entries = coloured([110, 12, null].map((speed, index) => row(`${index}`, { speed }, { anchor: [5, 52] })));
    const marks = marksOf(entries, { world: 512, left: 0, top: 0, width: 512, height: 512 });
    expect(marks.map(({ lead, entries }) => [lead.value, entries.length])).toEqual([[12, 3]]);
  });
});

describe('the chart', () => {
  const speeds = (minutes) => minutes.map((minute) => ({ quantity: 'speed', value: minute, time: minute * 60_000 }));

  it('draws no line across an outage, unless values hold until they change', () => {
    expect(linesOf(byChannel(speeds([1, 2, 3, 30, 31])), false).lines[0].values).toEqual([1, 2, 3, null, 30, 31]);
    expect(linesOf(byChannel(speeds([1, 2, 3, 30, 31])), true).lines[0].values).toEqual([1, 2, 3, 30, 31]);
  });

  it('shows the total of each lane and leaves out its classes', () => {
    const values = [
      ['lane2', 'all'],
      ['lane1', 'lorry'],
      ['lane1', 'all'],
    ].map(([lane, vehicles]) => ({ ...speeds([1])[0], lane, vehicles }));
    expect(linesOf(byChannel(values), false).lines.map(({ label }) => label)).toEqual(['Lane 1', 'Lane 2']);
  });
});
