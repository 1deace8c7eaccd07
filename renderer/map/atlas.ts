import { useQuery } from '@tanstack/react-query';
import citiesUrl from 'city-timezones/data/cityMap.json?url';
import type { Feature, MultiPolygon, Polygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import fineUrl from 'world-atlas/countries-10m.json?url';
import coarseUrl from 'world-atlas/countries-50m.json?url';
import { areaAround, worldX, worldY } from './frame.ts';

const FINE_FROM_ZOOM = 6;

/** In shares of the world's side, like all the coordinates here. */
export interface Ring {
  /** x and y in turn. */
  points: Float64Array;
  box: [left: number, top: number, right: number, bottom: number];
}

export interface Country {
  name: string;
  rings: Ring[];
  /** The middle and the width of its largest piece. */
  label: { x: number; y: number; width: number };
}

export interface City {
  name: string;
  x: number;
  y: number;
  population: number;
}

function ringOf(positions: Position[]): Ring {
  let previous = positions[0]?.[0] ?? 0;
  // A ring that crosses the date line must go on past 180°, or it would draw a line around the world.
  const flat = positions.map(([longitude = 0, latitude = 0]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [worldX(previous), worldY(latitude)];
  });
  const points = new Float64Array(flat.length * 2);
  for (const [index, point] of flat.entries()) points.set(point, index * 2);
  const box = areaAround(flat);
  if (box[2] > 0.5) return { points, box };
  return box[0] < -0.05
    ? ringOf(positions.map(([longitude = 0, latitude = 0]) => [longitude + 360, latitude]))
    : { points, box };
}

/** The centre of gravity and the area, by the shoelace formula. */
function labelOf({ points, box }: Ring): Country['label'] & { area: number } {
  let [area, x, y] = [0, 0, 0];
  for (let index = 2; index < points.length; index += 2) {
    const [x0, y0, x1, y1] = [
      points[index - 2] ?? 0,
      points[index - 1] ?? 0,
      points[index] ?? 0,
      points[index + 1] ?? 0,
    ];
    const cross = x0 * y1 - x1 * y0;
    area += cross;
    x += (x0 + x1) * cross;
    y += (y0 + y1) * cross;
  }
  return { x: x / (3 * area), y: y / (3 * area), width: box[2] - box[0], area: Math.abs(area) };
}

async function loadCountries(url: string): Promise<Country[]> {
  const topology: Topology<{ countries: GeometryCollection<{ name: string }> }> = await (await fetch(url)).json();
  const countries: Country[] = [];
  let lastBreak = performance.now();
  for (const shape of topology.objects.countries.geometries) {
    if (shape.type !== 'Polygon' && shape.type !== 'MultiPolygon') continue;
    const { geometry, properties } = feature(topology, shape) as Feature<Polygon | MultiPolygon, { name: string }>;
    if (properties.name === 'Antarctica') continue;
    const rings = (geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat()).map(ringOf);
    countries.push({
      name: properties.name,
      rings,
      label: rings.map(labelOf).reduce((a, b) => (b.area > a.area ? b : a)),
    });
    if (performance.now() - lastBreak < 15) continue;
    await new Promise((resolve) => setTimeout(resolve));
    lastBreak = performance.now();
  }
  return countries;
}

async function loadCities(): Promise<City[]> {
  const cities: { city: string; lat: number; lng: number; pop: number }[] = await (await fetch(citiesUrl)).json();
  return cities
    .map(({ city, lat, lng, pop }) => ({ name: city, x: worldX(lng), y: worldY(lat), population: pop }))
    .sort((a, b) => b.population - a.population);
}

/** The map that is bundled with the app. Its detail waits for `unhurried`, so that it never delays the records. */
export function useAtlas(zoom: number, unhurried: boolean): { countries?: Country[]; cities?: City[] } {
  const kept = { gcTime: Number.POSITIVE_INFINITY, staleTime: 'static', structuralSharing: false } as const;
  const wantsFine = zoom >= FINE_FROM_ZOOM;
  const coarse = useQuery({ ...kept, queryKey: ['atlas', 'coarse'], queryFn: () => loadCountries(coarseUrl) }).data;
  const fine = useQuery({
    ...kept,
    queryKey: ['atlas', 'fine'],
    queryFn: () => loadCountries(fineUrl),
    enabled: unhurried && wantsFine,
  }).data;
  const cities = useQuery({ ...kept, queryKey: ['atlas', 'cities'], queryFn: loadCities, enabled: unhurried }).data;
  return { countries: (wantsFine && fine) || coarse, cities };
}
