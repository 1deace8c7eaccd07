import { describe, expect, it } from 'vitest';
import { RECORD_FORMATS } from '../../../electron/outputs/exports/record-formats.ts';

const square = (from, to) => [
  [from, from],
  [to, from],
  [to, to],
  [from, to],
  [from, from],
];
const [outline, hole] = [square(5, 6), square(5.2, 5.200001).toReversed()];
const exported = (geometry) => JSON.parse(RECORD_FORMATS.geojson().record({ geometry })).geometry;

describe('exported GeoJSON', () => {
  it.each([
    ['Polygon', (coordinates) => ({ type: 'Polygon', coordinates })],
    ['MultiPolygon', (rings) => ({ type: 'MultiPolygon', coordinates: [rings] })],
    [
      'GeometryCollection',
      (coordinates) => ({ type: 'GeometryCollection', geometries: [{ type: 'Polygon', coordinates }] }),
    ],
  ])('winds the outline of a %s anticlockwise and its holes clockwise', (_, shapeOf) => {
    const right = shapeOf([outline, hole]);
    expect(exported(shapeOf([outline.toReversed(), hole.toReversed()]))).toEqual(right);
    expect(exported(right)).toEqual(right);
  });

  it('keeps the direction of a line', () => {
    const line = { type: 'LineString', coordinates: outline.toReversed() };
    expect(exported(line)).toEqual(line);
  });
});
