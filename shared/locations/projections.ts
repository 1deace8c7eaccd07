import proj4 from 'proj4';
import { type Point, rounded } from './geometry.ts';

/** Turns easting and northing into longitude and latitude. */
export type Projection = (easting: number, northing: number) => Point | undefined;

const utm = (zone: number, datum = '+ellps=GRS80'): string => `+proj=utm +zone=${zone} ${datum}`;
const GRIDS: Record<number, string> = {
  2154: '+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80',
  2157: '+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=0.99982 +x_0=600000 +y_0=750000 +ellps=GRS80',
  2169:
    '+proj=tmerc +lat_0=49.8333333333333 +lon_0=6.16666666666667 +k=1 +x_0=80000 +y_0=100000 +ellps=intl ' +
    '+towgs84=-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598',
  2180: '+proj=tmerc +lat_0=0 +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000 +ellps=GRS80',
  3006: utm(33),
  3057: '+proj=lcc +lat_0=65 +lon_0=-19 +lat_1=64.25 +lat_2=65.75 +x_0=500000 +y_0=500000 +ellps=GRS80',
  3067: utm(35),
  3812: '+proj=lcc +lat_0=50.797815 +lon_0=4.35921583333333 +lat_1=49.8333333333333 +lat_2=51.1666666666667 +x_0=649328 +y_0=665262 +ellps=GRS80',
  3857: 'EPSG:3857',
  27700:
    '+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy ' +
    '+towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
  28992:
    '+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel ' +
    '+towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725',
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
  [/sweref\W*99\W*TM/i, 3006],
  [/TM35/i, 3067],
];

/** The grid that each country's road authorities work in. */
export const NATIONAL_GRIDS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    be: 31370,
    dk: 25832,
    fi: 3067,
    fr: 2154,
    gb: 27700,
    ie: 2157,
    is: 3057,
    lu: 2169,
    nl: 28992,
    no: 25833,
    pl: 2180,
    se: 3006,
  }),
);

function definitionOf(code: number): string | undefined {
  const meridian = SWEREF_MERIDIANS[code - 3007];
  if (meridian) return `+proj=tmerc +lat_0=0 +lon_0=${meridian} +k=1 +x_0=150000 +y_0=0 +ellps=GRS80`;
  if (code >= 25828 && code <= 25838) return utm(code - 25800);
  if (code >= 3040 && code <= 3049) return utm(code - 3012);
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
