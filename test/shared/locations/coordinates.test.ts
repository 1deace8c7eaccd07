import * as fc from 'fast-check';
import { feature } from 'topojson-client';
import { describe, expect, it } from 'vitest';
import world from 'world-atlas/countries-50m.json' with { type: 'json' };
import { isNearCountry } from '../../../shared/locations/country.ts';
import { distance } from '../../../shared/locations/geometry.ts';
import { numbersIn } from '../../../shared/locations/number-list.ts';
import { propertyOptions } from '../../support/property.ts';
import { at, gml, readAt, tag } from '../../support/reading.ts';

const point = (latitude, longitude, context = undefined) =>
  readAt(at('pointCoordinates', latitude, longitude), context);
const faultOf = ({ location }) => location.coordinates[0].fault;

describe('degrees', () => {
  it('reads decimal commas, and says that it did', () => {
    const records = [point('52,1', '5,1'), readAt(gml('52,1 5,1'))];
    expect(records.map(({ summary }) => summary.anchor)).toEqual([
      [5.1, 52.1],
      [5.1, 52.1],
    ]);
    expect(records.map(({ location }) => location.coordinates[0].decimalComma)).toEqual([true, true]);
  });

  it.each([
    [gml('52.1 5.1 52.2 5.2'), undefined],
    [gml('\n52.1,5.1\n52.2,5.2\n'), undefined],
    [gml('52.1 5.1 9 52.2 5.2 9', 'srsDimension="3"'), undefined],
    [gml('52.1 5.1 9.5 52.2 5.2 0'), undefined],
    [gml('52.1 5.1 52.2 5.2 52.2 5.2', 'srsDimension="3"'), undefined],
    [gml('5.21e1 +5.1 52.20000000000000000 5.2'), undefined],
    [tag('LineString', tag('pos', '52.1 5.1'), tag('pos', '52.2 5.2')), undefined],
    [tag('linearExtension', tag('any', '52.1 5.1 52.2 5.2')), undefined],
    [gml('5.1 52.1 5.2 52.2', 'srsName="urn:ogc:def:crs:OGC:1.3:CRS84"'), {}],
    [gml('5.1 52.1 5.2 52.2'), { longitudeFirst: true }],
    [gml('52.1 5.1 52.2 5.2', 'srsName="EPSG:28992"'), undefined],
  ])('reads the line %s', (line, context) => {
    const { geometry, summary } = readAt(line, context);
    expect(geometry).toEqual({
      type: 'LineString',
      coordinates: [
        [5.1, 52.1],
        [5.2, 52.2],
      ],
    });
    expect(summary).toMatchObject({ bounds: [5.1, 52.1, 5.2, 52.2], approximate: undefined, placeNote: undefined });
    expect(distance(summary.anchor, [5.15, 52.15])).toBeLessThan(1);
  });

  it('reads the numbers of a list exactly as Number does', () => {
    const word = fc.oneof(fc.stringMatching(/^-?\d{0,9}\.\d{0,12}$/), fc.stringMatching(/^[\d.e+x-]{1,6}$/));
    const lists = fc.property(fc.array(word), fc.constantFrom(' ', ',', '\n\t', '; '), (words, gap) => {
      expect(numbersIn(gap + words.join(gap))).toEqual(words.map(Number));
    });
    return fc.assert(lists, propertyOptions(500));
  });

  it('turns swapped coordinates round, and says so', () => {
    const record = point(5.1, 52.1);
    expect(record.summary).toMatchObject({ anchor: [5.1, 52.1], placeNote: expect.stringContaining('swapped') });
    expect(record.location.coordinates[0]).toMatchObject({ fault: 'swapped', written: [5.1, 52.1] });
  });

  it('leaves a point abroad where it is, and says so', () => {
    expect(point(48.8, 2.3).summary).toMatchObject({
      anchor: [2.3, 48.8],
      placeNote: expect.stringContaining('outside'),
    });
    expect(readAt(gml('52.1 5.1 25.2 5.2')).location.coordinates[0]).toMatchObject({
      fault: 'outside',
      written: [25.2, 5.2],
    });
  });

  it('has no opinion where the country is unknown', () => {
    expect(point(5.1, 52.1, { country: 'other' }).summary).toMatchObject({ anchor: [52.1, 5.1], placeNote: undefined });
  });

  it.each([
    [0, 0, 'zero'],
    [152.1, 5.1, 'out-of-range'],
    ['', '', 'unreadable'],
    ['NaN', 5.1, 'unreadable'],
    [521000000, 51000000, 'out-of-range'],
  ])('does not place %s, %s', (latitude, longitude, fault) => {
    const record = point(latitude, longitude);
    expect([record.geometry, faultOf(record), record.location.missing]).toEqual([null, fault, false]);
    expect(record.summary.unplaced).toMatch(/oordinates/);
  });

  it('leaves 0, 0 out of a line', () => {
    const record = readAt(gml('52.1 5.1 0 0 52.2 5.2'));
    expect([record.geometry.coordinates.length, faultOf(record)]).toEqual([2, 'zero']);
  });

  it('does not let a wrong point for display carry the symbol away from the line', () => {
    const { anchor } = readAt(at('coordinatesForDisplay', 12, 5) + gml('52.1 5.1 52.2 5.1')).summary;
    expect(anchor).toEqual([5.1, 52.15]);
  });
});

describe('metres', () => {
  // The origins of the grids, published positions in both systems, and from EPSG:2056 on what PROJ gives.
  // biome-ignore format: one case a line
  it.each([
    ['EPSG:31370', 'be', '150048.36 170632.47', [4.3694384, 50.8460974]],
    ['urn:ogc:def:crs:EPSG::2154', 'fr', '700000 6600000', [3, 46.5]],
    ['RD New', 'nl', '155000 463000', [5.387206, 52.155174]],
    ['http://www.opengis.net/def/crs/EPSG/0/27700', 'gb', '651409.9 313177.3', [1.716052, 52.657979]],
    ['25833', 'no', '500000 6651411.19', [15, 60]],
    ['ETRS89 / UTM zone 32N', 'de', '500000 5538630.7', [9, 50]],
    ['SWEREF99 TM', 'se', '6651411.19 500000', [15, 60]],
    ['SWEREF99', 'se', '500000 6651411.19', [15, 60]],
    ['EPSG:3011', 'se', '150000 6654072.82', [18, 60]],
    ['ETRS-TM35FIN', 'fi', '500000 6651411.19', [27, 60]],
    ['EPSG:2056', 'ch', '2627484 1205501', [7.8, 47]],
    ['LV03', 'ch', '627484 205501', [7.8, 47]],
    ['EPSG:2100', 'gr', '421917 4316874', [23.1, 39]],
    ['EPSG:3059', 'lv', '421242 329268', [22.7, 57.1]],
    ['EPSG:3301', 'ee', '6540223 471264', [23.5, 59]],
    ['LKS-94', 'lt', '379656 6142176', [22.1, 55.4]],
    ['EPSG:3416', 'at', '345292 455833', [12.6, 48]],
    ['EPSG:31287', 'at', '345350 455892', [12.6, 48]],
    ['EPSG:3763', 'pt', '-5704 47939', [-8.2, 40.1]],
    ['EPSG:3765', 'hr', '444717 4973572', [15.8, 44.9]],
    ['EPSG:3794', 'si', '476889 128963', [14.7, 46.3]],
    ['EPSG:4647', 'de', '32458994 5783453', [8.4, 52.2]],
    ['EPSG:31468', 'de', '4479364 5729565', [11.7, 51.7]],
    ['S-JTSK', 'cz', '-614211 -1102497', [16.3, 49.7]],
    ['EPSG:5973', 'no', '472662 7308895', [14.4, 65.9]],
    ['EPSG:6707', 'it', '450937 4738780', [8.4, 42.8]],
    ['EOV', 'hu', '631322 228475', [18.8, 47.4]],
    ['EPSG:29903', 'ie', '167103 283483', [-8.5, 53.8]],
  ])('projects %s', (srsName, country, posList, expected) => {
    const { summary } = readAt(gml(posList, `srsName="${srsName}"`), { country });
    expect(distance(summary.anchor, expected)).toBeLessThan(3);
    expect(summary.placeNote).toBeUndefined();
  });

  it("draws the Czech profile's stretch, whichever way its axes are given", () => {
    const end = (name, x, y) => tag(name, tag('sjtskPointCoordinates', tag('sjtskX', x), tag('sjtskY', y)));
    const stretch = tag('globalNetworkLinear', end('startPoint', -614211, -1102497), end('endPoint', 1102497, 614111));
    const { coordinates } = readAt(stretch, {}).geometry;
    expect(coordinates.map((corner) => Math.round(distance(corner, [16.3, 49.7]) / 10))).toEqual([0, 10]);
  });

  it("reads metres in latitude and longitude by the supplier's setting", () => {
    const { summary } = point(463000, 155000, { crs: 'EPSG:28992' });
    expect(distance(summary.anchor, [5.387206, 52.155174])).toBeLessThan(3);
    expect(summary.placeNote).toBeUndefined();
  });

  it('else tries the national grid, and says so', () => {
    const record = point(170632.47, 150048.36, { country: 'be' });
    expect(distance(record.summary.anchor, [4.3694384, 50.8460974])).toBeLessThan(3);
    expect(record.summary.placeNote).toContain('read as EPSG:31370');
  });

  it('asks for the setting where there is no grid to try', () => {
    expect(point(463000, 155000, {}).summary.unplaced).toContain("set the supplier's coordinate system");
  });

  it('does not take an unknown system for the national one', () => {
    const record = readAt(gml('155000 463000 155100 463100', 'srsName="EPSG:9999"'));
    expect([record.geometry, record.location.unresolved]).toEqual([null, expect.stringContaining('EPSG:9999')]);
  });
});

describe('countries', () => {
  it("holds every country's outline in Natural Earth, overseas parts included", () => {
    const names = new Intl.DisplayNames('en', { type: 'region' });
    const outlines = new Map(
      feature(world, world.objects.countries).features.map((it) => [it.properties.name, it.geometry]),
    );
    const codes = 'at be bg ch cy cz de dk ee es fi fr gb gr hr hu ie is it lt lu lv mt nl no pl pt ro rs se si sk';
    for (const code of codes.split(' ')) {
      const { type, coordinates } = outlines.get(names.of(code.toUpperCase()));
      const outside = coordinates.flat(type === 'Polygon' ? 1 : 2).filter((corner) => !isNearCountry(corner, code));
      expect([code, outside]).toEqual([code, []]);
    }
  });

  it('tells abroad from unknown', () => {
    expect(isNearCountry([13.4, 52.5], 'nl')).toBe(false);
    expect(isNearCountry([13.4, 52.5], 'constructor')).toBeUndefined();
  });
});
