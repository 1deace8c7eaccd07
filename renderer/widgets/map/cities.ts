import { CITIES } from '../../../shared/locations/cities.ts';
import { worldX, worldY } from './viewport.ts';

export interface City {
  name: string;
  /** As fractions of the world's width. */
  x: number;
  y: number;
  population: number;
}

/** Largest first. */
export const CITIES_ON_MAP: City[] = CITIES.map(({ name, position, population }) => ({
  name,
  x: worldX(position[0]),
  y: worldY(position[1]),
  population,
})).sort((a, b) => b.population - a.population);
