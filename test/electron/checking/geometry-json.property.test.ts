import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { geometryJson } from '../../../electron/checking/geometry-json.ts';
import { propertyOptions } from '../../support/property.ts';

const numbers = fc.oneof(
  fc.double(),
  fc.tuple(fc.integer(), fc.nat(10)).map(([digits, decimals]) => digits / 10 ** decimals),
  fc.constantFrom(180, -180, 100, 10, 0.000001, 0.0000009, 179.9999999, 99.99999999),
);
const DEPTHS = { Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 };
const nested = (depth) => fc.array(depth ? nested(depth - 1) : numbers, { maxLength: 3 });
const shapes = fc.oneof(
  ...Object.entries(DEPTHS).map(([type, depth]) => nested(depth).map((coordinates) => ({ type, coordinates }))),
);
const collections = fc.array(shapes).map((geometries) => ({ type: 'GeometryCollection', geometries }));

it('writes a geometry as JSON.stringify does', () =>
  fc.assert(
    fc.property(fc.oneof(shapes, collections), (geometry) => {
      expect(geometryJson(geometry)).toBe(JSON.stringify(geometry));
    }),
    propertyOptions(1000),
  ));

it('writes a line that is longer than its buffer', () => {
  const line = {
    type: 'LineString',
    coordinates: Array.from({ length: 20_000 }, (_, at) => [at / 1000, -1 / (at + 1)]),
  };
  expect(geometryJson(line)).toBe(JSON.stringify(line));
});
