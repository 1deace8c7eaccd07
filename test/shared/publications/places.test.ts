import { describe, expect, it } from 'vitest';
import { entryAt } from '../../../shared/publications/situations/filter/entry.ts';
import { filterSchema } from '../../../shared/publications/situations/filter/filter.ts';
import { matcherOf } from '../../../shared/publications/situations/filter/match.ts';
import { at, gml, readOne, tag } from '../../support/reading.ts';
import { rowOf } from '../../support/rows.ts';

const passes = (filter, summary) => matcherOf(filterSchema.parse(filter))(entryAt(rowOf(summary), 0));

it('finds a record by the city and the marks that the list shows', () => {
  const summary = { anchor: [4.64, 52.38], severity: 'medium', probability: 'riskOf' };
  for (const text of ['Haarlem', '"near haarlem"', 'medium risk']) expect(passes({ text }, summary), text).toBe(true);
  expect(passes({ text: 'Utrecht' }, summary)).toBe(false);
});

it.each(['A7', 'A-7', 'a 7', 'A007'])(
  'takes %s for every other spelling of that road, and for no other road',
  (asked) => {
    for (const road of ['A7', 'A-7', 'A 7', 'A007', 'A70', 'A17', 'AP-7', 'N7']) {
      const isSame = /^A[- 0]*7$/.test(road);
      expect([passes({ road: [asked] }, { road }), passes({ text: asked }, { road })], road).toEqual([isSame, isSame]);
    }
  },
);

describe('a drawn zone', () => {
  const triangle = {
    points: [
      [5, 52],
      [6, 52],
      [5, 53],
    ],
  };
  const corridor = {
    points: [
      [5, 52],
      [5, 53],
      [6, 53],
    ],
    metres: 1000,
  };

  it.each([
    ['inside an area', triangle, { anchor: [5.2, 52.2] }, true],
    ['in its box only', triangle, { anchor: [5.9, 52.9] }, false],
    ['with a line that crosses it', triangle, { anchor: [4, 52.2], bounds: [3, 52.2, 7, 52.2] }, true],
    ['without a position', triangle, {}, false],
    ['950 m beside a corridor', corridor, { anchor: [5.014, 52.5] }, true],
    ['1,100 m beside it', corridor, { anchor: [5.0162, 52.5] }, false],
    ['between its ends', corridor, { anchor: [5.5, 52.5] }, false],
    ['with a line that reaches it', corridor, { anchor: [4.5, 52.5], bounds: [4, 52.5, 4.99, 52.5] }, true],
  ])('judges a record %s', (_, zone, summary, expected) => {
    expect(passes({ zone }, summary)).toBe(expected);
  });

  it('is refused with too few points', () => {
    expect(() => filterSchema.parse({ zone: { points: triangle.points.slice(1) } })).toThrow('needs 3 points');
  });
});

describe('a detour', () => {
  const leg = (index, content) => tag(`locationContainedInItinerary index="${index}"`, tag('location', content));
  const stop = (index, latitude, longitude) =>
    leg(index, tag('pointByCoordinates', at('pointCoordinates', latitude, longitude)));
  const line = leg(0, gml('52.0 5.0 52.2 5.3'));
  const described = (...content) =>
    tag('_reroutingManagementExtension', tag('rerouting', tag('alternativeRoute', ...content)));

  it.each([
    ['a line', tag('alternativeRoute', line)],
    ['points, in the order of their indices', tag('alternativeRoute', stop(2, 52.2, 5.3), stop(1, 52, 5))],
    ['a route description in an extension', described(tag('itinerary', line))],
  ])('is read from %s, and is no part of the record’s place', (_, details) => {
    const { detour, geometry, summary } = readOne({ type: 'ReroutingManagement', details });
    expect(detour).toEqual({
      type: 'MultiLineString',
      coordinates: [
        [
          [5, 52],
          [5.3, 52.2],
        ],
      ],
    });
    expect([geometry.type, summary.bounds, summary.detourBounds]).toEqual(['Point', undefined, [5, 52, 5.3, 52.2]]);
  });

  it('is not drawn where the supplier says that it is closed', () => {
    expect(readOne({ details: described(tag('routeClosed', true), tag('itinerary', line)) }).detour).toBeUndefined();
  });
});
