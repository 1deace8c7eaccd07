import proj4 from 'proj4';
import { type Point, rounded } from './geometry.ts';

/** Turns easting and northing into longitude and latitude. */
export type Projection = (easting: number, northing: number) => Point | undefined;

const utm = (zone: number, datum = '+ellps=GRS80'): string => `+proj=utm +zone=${zone} ${datum}`;
const mercator = (meridian: number, scale: number, east: number, north = 0, datum = '+ellps=GRS80'): string =>
  `+proj=tmerc +lat_0=0 +lon_0=${meridian} +k=${scale} +x_0=${east} +y_0=${north} ${datum}`;
const swiss = (east: number, north: number): string =>
  `+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +x_0=${east} +y_0=${north} +ellps=bessel ` +
  '+towgs84=674.374,15.056,405.346';
const AUSTRIAN = '+proj=lcc +lat_0=47.5 +lon_0=13.3333333333333 +lat_1=49 +lat_2=46 +x_0=400000 +y_0=400000';
const DHDN = '+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7';

/** By EPSG code. */
const GRIDS: Record<number, string> = {
  2056: swiss(2_600_000, 1_200_000),
  2100: mercator(24, 0.9996, 500_000, 0, '+ellps=GRS80 +towgs84=-199.87,74.79,246.62'),
  2154: '+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80',
  2157: '+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=0.99982 +x_0=600000 +y_0=750000 +ellps=GRS80',
  2169:
    '+proj=tmerc +lat_0=49.8333333333333 +lon_0=6.16666666666667 +k=1 +x_0=80000 +y_0=100000 +ellps=intl ' +
    '+towgs84=-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598',
  2180: mercator(19, 0.9993, 500_000, -5_300_000),
  3006: utm(33),
  3035: '+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80',
  3057: '+proj=lcc +lat_0=65 +lon_0=-19 +lat_1=64.25 +lat_2=65.75 +x_0=500000 +y_0=500000 +ellps=GRS80',
  3059: mercator(24, 0.9996, 500_000, -6_000_000),
  3067: utm(35),
  3301: '+proj=lcc +lat_0=57.5175539305556 +lon_0=24 +lat_1=59.3333333333333 +lat_2=58 +x_0=500000 +y_0=6375000 +ellps=GRS80',
  3346: mercator(24, 0.9998, 500_000),
  3416: `${AUSTRIAN} +ellps=GRS80`,
  3763: '+proj=tmerc +lat_0=39.6682583333333 +lon_0=-8.13310833333333 +k=1 +x_0=0 +y_0=0 +ellps=GRS80',
  3765: mercator(16.5, 0.9999, 500_000),
  3794: mercator(15, 0.9999, 500_000, -5_000_000),
  3812: '+proj=lcc +lat_0=50.797815 +lon_0=4.35921583333333 +lat_1=49.8333333333333 +lat_2=51.1666666666667 +x_0=649328 +y_0=665262 +ellps=GRS80',
  3857: 'EPSG:3857',
  4647: mercator(9, 0.9996, 32_500_000),
  5514:
    '+proj=krovak +lat_0=49.5 +lon_0=24.8333333333333 +alpha=30.2881397527778 +k=0.9999 +x_0=0 +y_0=0 +ellps=bessel ' +
    '+towgs84=572.213,85.334,461.94,4.9732,1.529,5.2484,3.5378',
  5650: mercator(15, 0.9996, 33_500_000),
  5652: mercator(9, 0.9996, 32_500_000),
  5653: mercator(15, 0.9996, 33_500_000),
  21781: swiss(600_000, 200_000),
  23700:
    '+proj=somerc +lat_0=47.1443937222222 +lon_0=19.0485717777778 +k_0=0.99993 +x_0=650000 +y_0=200000 +ellps=GRS67 ' +
    '+towgs84=52.17,-71.82,-14.9',
  27700:
    '+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy ' +
    '+towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
  28992:
    '+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel ' +
    '+towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725',
  29903:
    '+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=1.000035 +x_0=200000 +y_0=250000 +ellps=mod_airy ' +
    '+towgs84=482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15',
  31287: `${AUSTRIAN} +ellps=bessel +towgs84=577.326,90.129,463.919,5.137,1.474,5.297,2.4232`,
  31370:
    '+proj=lcc +lat_0=90 +lon_0=4.36748666666667 +lat_1=51.1666672333333 +lat_2=49.8333339 +x_0=150000.013 ' +
    '+y_0=5400088.438 +ellps=intl +towgs84=-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747',
};
/** The central meridians of SWEREF 99's local zones, EPSG:3007 to 3018. */
const SWEREF_MERIDIANS = [12, 13.5, 15, 16.5, 18, 14.25, 15.75, 17.25, 18.75, 20.25, 21.75, 23.25];

const NAMES: [RegExp, number][] = [
  [/lambert\W*(19)?72/i, 31370],
  [/lambert\W*93/i, 2154],
  [/\bRD\b|rijksdriehoek/i, 28992],
  [/british national grid|\bBNG\b|OSGB/i, 27700],
  [/sweref\W*99\W*(TM|$)/i, 3006],
  [/TM35/i, 3067],
  [/JTSK|krovak/i, 5514],
  [/LV\W?95/i, 2056],
  [/LV\W?03/i, 21781],
  [/\bEOV\b/i, 23700],
  [/LKS\W?94/i, 3346],
];

/** The grid that each country's road authorities work in. */
export const NATIONAL_GRIDS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    be: 31370,
    ch: 2056,
    cz: 5514,
    dk: 25832,
    ee: 3301,
    fi: 3067,
    fr: 2154,
    gb: 27700,
    gr: 2100,
    hr: 3765,
    hu: 23700,
    ie: 2157,
    is: 3057,
    lt: 3346,
    lu: 2169,
    lv: 3059,
    nl: 28992,
    no: 25833,
    pl: 2180,
    pt: 3763,
    se: 3006,
    si: 3794,
    sk: 5514,
  }),
);

function definitionOf(code: number): string | undefined {
  const meridian = SWEREF_MERIDIANS[code - 3007];
  if (meridian) return mercator(meridian, 1, 150_000);
  if (code >= 31466 && code <= 31469) return mercator((code - 31464) * 3, 1, (code - 31463.5) * 1e6, 0, DHDN);
  if (code >= 25828 && code <= 25838) return utm(code - 25800);
  if (code >= 3040 && code <= 3049) return utm(code - 3012);
  if (code >= 5971 && code <= 5976) return utm(code - 5940);
  if (code >= 6707 && code <= 6709) return utm(code - 6675);
  if (code >= 23028 && code <= 23038) return utm(code - 23000, '+ellps=intl +towgs84=-87,-98,-121');
  if (code >= 32601 && code <= 32660) return utm(code - 32600);
  if (code >= 32701 && code <= 32760) return utm(code - 32700, '+south +ellps=WGS84');
  return GRIDS[code];
}

/** The EPSG code in `EPSG:31370`, `25833`, a URN or a URL, or that of a well-known name. */
export function epsgCodeOf(name: string): number | undefined {
  const code = /(?:^|EPSG.*?\D|EPSG)(\d{4,5})\W*$/i.exec(name.trim())?.[1];
  if (code) return Number(code);
  const zone = /UTM\W*(?:zone\W*)?(\d\d)/i.exec(name)?.[1];
  return zone ? 32600 + Number(zone) : NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

const projections = new Map<number, Projection>();

/** Undefined for a system that we do not know, and for one in degrees. */
export function projectionOf(code: number): Projection | undefined {
  const definition = projections.has(code) ? undefined : definitionOf(code);
  if (definition) {
    const converter = proj4(definition, 'WGS84');
    projections.set(code, (x, y) => {
      const point = converter.forward({ x, y });
      return Math.abs(point?.x) <= 180 && Math.abs(point.y) <= 90 ? rounded(point.x, point.y) : undefined;
    });
  }
  return projections.get(code);
}
