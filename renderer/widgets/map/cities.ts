import { useQuery } from '@tanstack/react-query';
import citiesUrl from 'city-timezones/data/cityMap.json?url';
import { BUNDLED } from '../../platform/api/client.ts';
import { worldX, worldY } from './viewport.ts';

const EQUATOR_KM = 40_075;
const IN_TOWN_KM = 4;
const FARTHEST_KM = 80;
const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

export interface City {
  name: string;
  /** As fractions of the world's width. */
  x: number;
  y: number;
  population: number;
}

async function loadCities(): Promise<City[]> {
  const cities: { city: string; lat: number; lng: number; pop: number }[] = await (await fetch(citiesUrl)).json();
  return cities
    .map(({ city, lat, lng, pop }) => ({ name: city, x: worldX(lng), y: worldY(lat), population: pop }))
    .sort((a, b) => b.population - a.population);
}

/** The bundled cities, largest first. They are there once a caller has asked to `load` them. */
export const useCities = (load: boolean = false): City[] | undefined =>
  useQuery({ ...BUNDLED, queryKey: ['atlas', 'cities'], queryFn: loadCities, enabled: load }).data;

/** "Near Utrecht", "12 km NE of Utrecht" */
export function bearingFromCity(cities: City[], [longitude, latitude]: [number, number]): string | undefined {
  const [x, y] = [worldX(longitude), worldY(latitude)];
  const kmPerSide = EQUATOR_KM * Math.cos((latitude * Math.PI) / 180);
  let nearest: City | undefined;
  let least = (FARTHEST_KM / kmPerSide) ** 2;
  for (const city of cities) {
    const squared = (city.x - x) ** 2 + (city.y - y) ** 2;
    if (squared < least) [nearest, least] = [city, squared];
  }
  if (!nearest) return undefined;
  const km = Math.round(Math.sqrt(least) * kmPerSide);
  if (km <= IN_TOWN_KM) return `Near ${nearest.name}`;
  const direction = COMPASS.at(Math.round(Math.atan2(x - nearest.x, nearest.y - y) / (Math.PI / 4)));
  return `${km} km ${direction} of ${nearest.name}`;
}
