import { cityMapping } from 'city-timezones';
import { distance, METRES_PER_DEGREE, type Point } from './geometry.ts';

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
  const metresEastward = METRES_PER_DEGREE * Math.cos((point[1] * Math.PI) / 180);
  for (const step of [-1, 0, 1]) {
    for (const city of BANDS.get(Math.floor(point[1]) + step) ?? []) {
      // Nearly all of a band lie far to the east or the west, and a search asks this for every record.
      if (Math.abs(city.position[0] - point[0]) * metresEastward > least) continue;
      const metres = distance(point, city.position);
      if (metres < least) [nearest, least] = [city, metres];
    }
  }
  if (!nearest) return undefined;
  const km = Math.round(least / 1000);
  if (km <= IN_TOWN_KM) return `Near ${nearest.name}`;
  const east = ((point[0] - nearest.position[0]) * metresEastward) / METRES_PER_DEGREE;
  const direction = COMPASS.at(Math.round(Math.atan2(east, point[1] - nearest.position[1]) / (Math.PI / 4)));
  return `${km} km ${direction} of ${nearest.name}`;
}
