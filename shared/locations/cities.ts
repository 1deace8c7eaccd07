import { cityMapping } from 'city-timezones';
import { distance, type Point } from './geometry.ts';

const IN_TOWN_KM = 4;
/** Less than a degree of latitude, so the nearest city lies in a point's own band or in one beside it. */
const FARTHEST_KM = 80;
const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

export const CITIES: { name: string; position: Point; population: number }[] = cityMapping.map(
  ({ city, lng, lat, pop }) => ({ name: city, position: [lng, lat], population: pop }),
);
const BANDS = Map.groupBy(CITIES, ({ position }) => Math.floor(position[1]));

/** "Near Utrecht", "12 km NE of Utrecht" */
export function bearingFromCity(point: Point): string | undefined {
  let nearest: (typeof CITIES)[number] | undefined;
  let least = FARTHEST_KM * 1000;
  for (const step of [-1, 0, 1]) {
    for (const city of BANDS.get(Math.floor(point[1]) + step) ?? []) {
      const metres = distance(point, city.position);
      if (metres < least) [nearest, least] = [city, metres];
    }
  }
  if (!nearest) return undefined;
  const km = Math.round(least / 1000);
  if (km <= IN_TOWN_KM) return `Near ${nearest.name}`;
  const east = (point[0] - nearest.position[0]) * Math.cos((point[1] * Math.PI) / 180);
  const direction = COMPASS.at(Math.round(Math.atan2(east, point[1] - nearest.position[1]) / (Math.PI / 4)));
  return `${km} km ${direction} of ${nearest.name}`;
}
