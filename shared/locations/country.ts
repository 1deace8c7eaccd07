import { type Bounds, isNearBounds, type Point } from './geometry.ts';

/** Suppliers report on the roads that lead to their border, and on ferries. In degrees. */
const MARGIN = 1;

/** West, south, east and north of each country's mainland, then of its outlying parts. */
// biome-ignore format: one country a line
const EXTENTS: Record<string, Bounds[]> = {
  ad: [[1.4, 42.4, 1.8, 42.7]],
  al: [[19.2, 39.6, 21.1, 42.7]],
  at: [[9.5, 46.3, 17.2, 49.1]],
  ba: [[15.7, 42.5, 19.7, 45.3]],
  be: [[2.5, 49.4, 6.5, 51.6]],
  bg: [[22.3, 41.2, 28.7, 44.3]],
  ch: [[5.9, 45.8, 10.5, 47.9]],
  cy: [[32.2, 34.5, 34.7, 35.8]],
  cz: [[12, 48.5, 18.9, 51.1]],
  de: [[5.8, 47.2, 15.1, 55.1]],
  dk: [[8, 54.5, 15.2, 57.8], [-7.7, 61.3, -6.2, 62.4], [-73.1, 59.7, -11.3, 83.7]],
  ee: [[21.7, 57.5, 28.3, 59.8]],
  es: [[-9.4, 35.1, 4.4, 43.8], [-18.2, 27.6, -13.3, 29.5]],
  fi: [[19.3, 59.7, 31.6, 70.1]],
  fo: [[-7.7, 61.3, -6.2, 62.4]],
  fr: [
    [-5.2, 41.3, 9.6, 51.1], [-63.2, 14.3, -60.8, 18.2], [-54.7, 2.1, -51.6, 5.8], [55.2, -21.4, 55.9, -20.8],
    [45, -13.1, 45.3, -12.6], [-56.5, 46.7, -56.1, 47.2], [163.5, -22.8, 168.2, -19.5], [-155, -28, -134, -7.8],
    [-178.2, -14.4, -176.1, -13.1],
  ],
  gb: [[-8.7, 49.1, 1.8, 60.9], [-5.4, 36.1, -5.3, 36.2]],
  gi: [[-5.4, 36.1, -5.3, 36.2]],
  gr: [[19.3, 34.8, 29.7, 41.8]],
  hr: [[13.4, 42.3, 19.5, 46.6]],
  hu: [[16.1, 45.7, 22.9, 48.6]],
  ie: [[-10.7, 51.4, -5.9, 55.5]],
  is: [[-24.6, 63.3, -13.4, 66.6]],
  it: [[6.6, 35.4, 18.6, 47.1]],
  li: [[9.4, 47, 9.7, 47.3]],
  lt: [[20.9, 53.8, 26.9, 56.5]],
  lu: [[5.7, 49.4, 6.6, 50.2]],
  lv: [[20.9, 55.6, 28.3, 58.1]],
  mc: [[7.4, 43.7, 7.5, 43.8]],
  md: [[26.6, 45.4, 30.2, 48.5]],
  me: [[18.4, 41.8, 20.4, 43.6]],
  mk: [[20.4, 40.8, 23.1, 42.4]],
  mt: [[14.1, 35.7, 14.6, 36.1]],
  nl: [[3.3, 50.7, 7.3, 53.6], [-70.1, 12, -68.1, 12.7], [-63.3, 17.4, -62.9, 18.1]],
  no: [[4.5, 57.9, 31.2, 71.2], [10.4, 74.3, 33.7, 80.9], [-9.2, 70.8, -7.9, 71.2]],
  pl: [[14.1, 49, 24.2, 54.9]],
  pt: [[-9.6, 36.9, -6.1, 42.2], [-31.3, 36.9, -24.7, 39.8], [-17.3, 30, -15.8, 33.2]],
  ro: [[20.2, 43.6, 29.8, 48.3]],
  rs: [[18.8, 41.8, 23.1, 46.2]],
  se: [[10.9, 55.3, 24.2, 69.1]],
  si: [[13.3, 45.4, 16.7, 46.9]],
  sk: [[16.8, 47.7, 22.6, 49.7]],
  sm: [[12.4, 43.8, 12.6, 44]],
  tr: [[25.6, 35.8, 44.9, 42.2]],
  ua: [[22.1, 44.3, 40.3, 52.4]],
};

const isNearAny = (point: Point, parts: Bounds[]): boolean =>
  parts.some((bounds) => isNearBounds(point, bounds, MARGIN));

const TESTS = new Map(
  Object.entries(EXTENTS).map(([country, parts]) => [
    country,
    (point: Point): boolean => isNearBounds(point, parts[0] as Bounds, MARGIN) || isNearAny(point, parts),
  ]),
);

/** `isNearCountry` for many points. */
export const nearCountryTest = (country: string = ''): ((point: Point) => boolean) | undefined =>
  TESTS.get(country === 'uk' ? 'gb' : country);

/** Whether a point lies in or near a country (ISO 3166, lower case); undefined for a country we have no extent of. */
export function isNearCountry(point: Point, country: string | undefined): boolean | undefined {
  return nearCountryTest(country)?.(point);
}
