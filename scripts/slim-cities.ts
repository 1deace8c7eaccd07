import { readFileSync } from 'node:fs';
import type { CityData } from 'city-timezones';
import type { Plugin } from 'vite';

/** Leaves of the list of cities what shared/locations/cities.ts reads, since the window loads it before it paints. */
export const slimCities: Plugin = {
  name: 'slim-cities',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith('cityMap.json')) return undefined;
    const cities: CityData[] = JSON.parse(readFileSync(id, 'utf8'));
    const round = (degrees: number): number => Number(degrees.toFixed(4));
    const rows = cities.map(({ city, lng, lat, pop }) => [city, round(lng), round(lat), pop]);
    // Without the names of its fields the list is little more than half as long.
    const parsed = `JSON.parse(${JSON.stringify(JSON.stringify(rows))})`;
    return {
      code: `module.exports = ${parsed}.map(([city, lng, lat, pop]) => ({ city, lng, lat, pop }));`,
      moduleType: 'js',
    };
  },
};
