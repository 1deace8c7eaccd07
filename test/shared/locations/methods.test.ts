import { describe, expect, it } from 'vitest';
import { parseXml } from '../../../shared/document/parse.ts';
import { distance } from '../../../shared/locations/geometry.ts';
import { joinPredefinedLocations } from '../../../shared/locations/predefined.ts';
import { readPredefinedLocations } from '../../../shared/publications/predefined-locations/type.ts';
import { at, gml, readAt, readOne, tag, words } from '../../support/reading.ts';

const spot = (name, latitude, longitude, more = '') => tag(name, at('pointCoordinates', latitude, longitude), more);
const named = (text, type) => tag('name', words('descriptor', text), tag('tpegOtherPointDescriptorType', type));
const member = (content) => tag('locationContainedInGroup', content);
const near = (...points) => points.map((point) => point.map((degrees) => expect.closeTo(degrees, 4)));

describe('lines and points', () => {
  it('draws a TPEG stretch from its start to its end, as approximate, and names it', () => {
    const to = spot('to', 52, 5, named('J8', 'junctionName'));
    const from = spot('from', 52, 5.1, named('J7', 'junctionName') + named('A4', 'linkName'));
    const { geometry, summary } = readAt(tag('tpegLinearLocation', tag('tpegDirection', 'westBound'), to, from));
    expect(geometry.coordinates).toEqual([
      [5.1, 52],
      [5, 52],
    ]);
    expect(summary).toMatchObject({ approximate: true, where: 'A4 westbound, J7 to J8', road: 'A4' });
  });

  it('takes a framed point, not its frame', () => {
    const content = tag('tpegpointLocation', spot('framedPoint', 52, 5.05), spot('to', 52, 5), spot('from', 52, 5.1));
    expect(readAt(content).geometry).toEqual({ type: 'Point', coordinates: [5.05, 52] });
  });

  it("puts an extension's start, intermediate points and end in order", () => {
    const points = [
      at('intermediate index="1"', 52.2, 5),
      at('intermediate index="0"', 52.1, 5),
      at('end', 52.3, 5),
      at('start', 52, 5),
    ];
    const { geometry } = readAt(tag('linearExtension', tag('linearByCoordinates', ...points)));
    expect(geometry.coordinates.map(([, latitude]) => latitude)).toEqual([52, 52.1, 52.2, 52.3]);
  });

  it.each([
    ['only intermediate points', [spot('intermediate index="2"', 52.1, 5), spot('intermediate index="1"', 52, 5)]],
    ['no end', [spot('start', 52, 5), spot('intermediate', 52.1, 5)]],
    ['bare points', [at('pointCoordinates', 52, 5), at('pointCoordinates', 52.1, 5)]],
  ])('joins a line by coordinates that has %s', (_, points) => {
    const { geometry } = readAt(tag('linearByCoordinates', ...points));
    expect(geometry).toEqual({ type: 'LineString', coordinates: near([5, 52], [5, 52.1]) });
  });

  it("takes a polygon's corners in the order of their index", () => {
    const corners = [
      spot('corner index="3"', 52.1, 5.1),
      spot('corner index="1"', 52, 5),
      spot('corner index="2"', 52.1, 5),
    ];
    const { geometry } = readAt(tag('polygonArea', ...corners));
    expect(geometry.coordinates).toEqual([near([5, 52], [5, 52.1], [5.1, 52.1], [5, 52])]);
  });

  it.each([
    [0, 0],
    [125_000, 136_000],
  ])('draws the whole linear element where %i to %i metres cannot be meant along it', (from, to) => {
    const element = tag(
      'linearElement',
      spot('startPointOfLinearElement', 52, 5),
      spot('endPointOfLinearElement', 52.1, 5),
    );
    const distances = tag('fromPoint', tag('distanceAlong', from)) + tag('toPoint', tag('distanceAlong', to));
    expect(readAt(tag('linearWithinLinearElement', element, distances)).geometry.coordinates).toEqual(
      near([5, 52], [5, 52.1]),
    );
  });

  it('prefers the exact line to a sketch, and the point for display as its symbol', () => {
    const sketch = tag('tpegLinearLocation', spot('to', 52.2, 5), spot('from', 52, 5));
    const { geometry, summary } = readAt(at('coordinatesForDisplay', 52.01, 5) + sketch + gml('52 5 52.1 5.1 52.2 5'));
    expect([geometry.coordinates.length, summary.anchor, summary.approximate]).toEqual([3, [5, 52.01], undefined]);
  });

  it('cuts a stretch out of a linear element', () => {
    const along = (name, percent) => tag(name, tag('percentageDistanceAlong', percent));
    const content = tag(
      'linearWithinLinearElement',
      tag('linearElement', gml('52 5 52.4 5')),
      along('fromPoint', 25),
      along('toPoint', 50),
    );
    expect(readAt(content).geometry.coordinates).toEqual(near([5, 52.1], [5, 52.2]));
  });

  it("finds the geometry in the record's extension", () => {
    const { geometry } = readOne({
      location: '',
      details: tag('situationRecordExtension', tag('national', gml('52 5 52.1 5'))),
    });
    expect(geometry.type).toBe('LineString');
  });

  it('takes neither a diversion nor a destination for the place', () => {
    const location = tag('groupOfLocations', tag('destination', spot('point', 52, 5)));
    const details = tag('alternativeRoute', gml('52 5 52.1 5'));
    const { geometry, summary } = readOne({ location, details: details + tag('situationRecordExtension', details) });
    expect([geometry, summary.impact]).toEqual([null, ['Diversion route given']]);
  });

  it('says why a record has no place', () => {
    expect(readOne({ location: '<groupOfLocations xsi:type="Point"/>' }).location).toMatchObject({ missing: true });
    const { location, summary } = readAt(tag('pointAlongLinearElement', tag('linearElement', tag('roadNumber', 12))));
    expect(location).toMatchObject({ missing: false, unresolved: expect.stringContaining('distance along a road') });
    expect(summary.where).toBe('Road 12');
  });
});

describe('groups and areas', () => {
  it('follows an itinerary by its indexes', () => {
    const leg = (index, line) => tag(`locationContainedInItinerary index="${index}"`, tag('location', gml(line)));
    expect(readAt(leg(1, '52.1 5 52.2 5') + leg(0, '52 5 52.1 5')).geometry).toEqual({
      type: 'MultiLineString',
      coordinates: [
        [
          [5, 52],
          [5, 52.1],
        ],
        [
          [5, 52.1],
          [5, 52.2],
        ],
      ],
    });
  });

  it('names an itinerary from the start of its first leg to the end of its last', () => {
    const end = (role, number) => spot(role, 52 + number / 10, 5, named(`J${number}`, 'junctionName'));
    const leg = (index) =>
      tag(`locationContainedInItinerary index="${index}"`, tag('location', end('to', index + 1), end('from', index)));
    expect(readAt(leg(2) + leg(3) + leg(1)).summary.where).toBe('J1 to J4');
  });

  it('joins the points of an itinerary, as approximate', () => {
    const stop = (index) => tag(`locationContainedInItinerary index="${index}"`, spot('location', 52 + index / 10, 5));
    const { geometry, summary } = readAt(stop(2) + stop(0) + stop(1));
    expect([geometry.type, geometry.coordinates, summary.approximate]).toEqual([
      'LineString',
      near([5, 52], [5, 52.1], [5, 52.2]),
      true,
    ]);
  });

  it('draws every member of a group', () => {
    const points = member(spot('pointByCoordinates', 52, 5)) + member(at('locationForDisplay', 53, 6));
    expect(readAt(points).geometry).toEqual({
      type: 'MultiPoint',
      coordinates: [
        [5, 52],
        [6, 53],
      ],
    });
    expect(readAt(points + member(gml('52 5 52.1 5'))).geometry.geometries).toHaveLength(3);
  });

  it('closes a polygon and keeps its holes', () => {
    const ring = (name, posList) => tag(name, tag('posList', posList));
    const polygon = tag(
      'gmlPolygon',
      ring('exterior', '52 5 52 6 53 6 53 5'),
      ring('interior', '52.4 5.4 52.6 5.4 52.6 5.6 52.4 5.4'),
    );
    const { geometry, summary } = readAt(tag('gmlMultiPolygon', polygon));
    expect([geometry.type, geometry.coordinates.map(({ length }) => length), summary.anchor]).toEqual([
      'Polygon',
      [5, 4],
      [5.5, 52.5],
    ]);
  });

  it("reads version 2's list of corners", () => {
    const corners = [
      [52, 5],
      [52, 6],
      [53, 6],
    ].map((corner) => at('pointCoordinates', ...corner));
    expect(readAt(tag('areaExtension', tag('polygonArea', ...corners))).geometry.type).toBe('Polygon');
  });

  it('draws a circle', () => {
    const { geometry } = readAt(tag('tpegAreaLocation', tag('radius', 500), at('centrePoint', 52, 5)));
    expect(new Set(geometry.coordinates[0].map((corner) => Math.round(distance([5, 52], corner))))).toEqual(
      new Set([500]),
    );
  });
});

describe('OpenLR', () => {
  const first = tag(
    'openlrLocationReferencePoint',
    at('openlrCoordinates', 52, 5),
    tag('openlrPathAttributes', tag('openlrDistanceToNextLRPoint', 20000)),
  );
  const last = tag('openlrLastLocationReferencePoint', at('openlrCoordinates', 52.1, 5));
  const offsets = tag('openlrOffsets', tag('openlrPositiveOffset', 5000), tag('openlrNegativeOffset', 2000));
  const binary = (base64) => readAt(tag('linearExtension', tag('openlrBinary', base64)), {}).geometry;

  it('takes offsets as shares of the distance by road', () => {
    const { geometry, summary } = readAt(tag('openlrLinear', tag('firstDirection', first, last, offsets)));
    expect([geometry.coordinates, summary.approximate]).toEqual([near([5, 52.025], [5, 52.09]), true]);
    expect([readAt(tag('openlrPointLocationReference', first, last, offsets)).geometry.coordinates]).toEqual(
      near([5, 52.025]),
    );
  });

  it('draws a grid from its lower left cell', () => {
    const cell = tag('openlrRectangle', at('openlrLowerLeft', 52, 5), at('openlrUpperRight', 52.1, 5.1));
    const grid = tag('openlrAreaLocationReference', tag('openlrNumColumns', 3), tag('openlrNumRows', 2), cell);
    expect(readAt(grid).summary.bounds).toEqual([5, 52, 5.3, 52.2]);
  });

  // Written out by hand from the format: 5° east, 52° north is 038e39 24fa50, and 03e8 is a step of 0.01°.
  // biome-ignore format: one case a line
  it.each([
    ['a coordinate', '23 038e39 24fa50', 'Point', [5, 52, 5, 52]],
    ['a line', '0b 038e39 24fa50 000013 000003e8 000013 fc180000 0000', 'LineString', [4.99, 52, 5, 52.01]],
    ['a line with both offsets', '0b 038e39 24fa50 000013 000003e8 0060 40 40', 'LineString', [5, 52.00252, 5, 52.00748]],
    ['a line with a negative offset', '0b 038e39 24fa50 000013 000003e8 0020 80', 'LineString', [5, 52, 5, 52.00498]],
    ['a point along a line', '2b 038e39 24fa50 000013 000003e8 0040 80', 'Point', [5, 52.00502, 5, 52.00502]],
    ['a point of interest', '2b 038e39 24fa50 000013 000003e8 0040 80 03e80000', 'Point', [5.01, 52, 5.01, 52]],
    ['a circle', '03 038e39 24fa50 0458', 'Polygon', [4.98376, 51.99, 5.01624, 52.01]],
    ['a rectangle', '43 038e39 24fa50 03e803e8', 'Polygon', [5, 52, 5.01, 52.01]],
    ['a grid', '43 038e39 24fa50 03e803e8 0003 0002', 'Polygon', [5, 52, 5.03, 52.02]],
    ['a polygon', '13 038e39 24fa50 03e80000 000003e8', 'Polygon', [5, 52, 5.01, 52.01]],
    ['a closed line', '5b 038e39 24fa50 000013 03e80000 000013 000003e8 000013 0000', 'Polygon', [5, 52, 5.01, 52.01]],
  ])('decodes %s from binary', (_, hex, type, bounds) => {
    const base64 = Buffer.from(hex.replaceAll(' ', ''), 'hex').toString('base64');
    const { geometry, summary } = readAt(tag('externalReferencing', tag('externalLocationCode', base64), tag('externalReferencingSystem', 'OpenLR')));
    expect([geometry.type, summary.bounds ?? [...summary.anchor, ...summary.anchor]]).toEqual([type, ...near(bounds)]);
    expect(binary(base64)).toEqual(geometry);
  });

  it.each(['CwOOOST6UAAAEw==', 'CwOOOST6UAAA!', 'not a reference'])('places nothing for %s', (text) => {
    expect(binary(text)).toBeNull();
  });
});

describe('predefined locations', () => {
  const location = (id, content) =>
    tag(`predefinedLocation id="${id}"`, words('predefinedLocationName', `Link ${id}`), tag('location', content));
  const group = tag(
    'predefinedLocationContainer id="g"',
    location('a', gml('52 5 52.1 5')),
    location('b', gml('52.1 5 52.2 5')),
  );
  const read = (xml) => JSON.parse(JSON.stringify(readPredefinedLocations(parseXml(xml), { country: 'nl' })));
  const knownLocations = (all) => ({ tables: [], predefined: (id) => all.find((candidate) => candidate.id === id) });
  const reference = (id) => `<predefinedLocationReference id="${id}" version="1"/>`;

  it('places and names a record by its reference, as an attribute or as text', () => {
    for (const content of [reference('a'), tag('predefinedLocationReference', ' a ')]) {
      const { geometry, summary, refers } = readAt(content, undefined, knownLocations(read(group)));
      expect([geometry.coordinates, summary.where, refers]).toEqual([
        [
          [5, 52],
          [5, 52.1],
        ],
        'Link a',
        true,
      ]);
    }
  });

  it('places a reference to a group, read whole or member by member', () => {
    const [whole, ...members] = read(group);
    for (const known of [whole, joinPredefinedLocations('g', members)]) {
      expect(
        readAt('<predefinedItineraryReference id="g"/>', undefined, knownLocations([known])).summary.bounds,
      ).toEqual([5, 52, 5, 52.2]);
    }
  });

  it('names the location that it lacks', () => {
    expect(readAt(reference('x9')).location.unresolved).toContain('predefined location x9');
    expect(readAt(['x7', 'x8', 'x9'].map(reference).map(member).join('')).summary.unplaced).toContain('x7 and 2 more.');
  });

  it('comes to an end where locations refer to each other', () => {
    const circular = knownLocations([...read(location('a', reference('b'))), ...read(location('b', reference('a')))]);
    expect(readAt(reference('a'), undefined, circular).geometry).toBeNull();
  });
});
