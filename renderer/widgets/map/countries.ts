import { useQuery } from '@tanstack/react-query';
import type { Feature, MultiPolygon, Polygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import fineUrl from 'world-atlas/countries-10m.json?url';
import coarseUrl from 'world-atlas/countries-50m.json?url';
import { BUNDLED } from '../../platform/api/client.ts';
import { extend, worldX, worldY } from './viewport.ts';

const FINE_FROM_ZOOM = 6;

/** As fractions of the world's width, like all the coordinates here. */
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

function ringOf(positions: Position[], shift: number = 0): Ring {
  const points = new Float64Array(positions.length * 2);
  const box: Ring['box'] = [Infinity, Infinity, -Infinity, -Infinity];
  let previous = (positions[0]?.[0] ?? 0) + shift;
  positions.forEach((position, index) => {
    const longitude = position[0] as number;
    // A ring that crosses the date line must go on past 180°, or it would draw a line around the world.
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    const x = worldX(previous);
    const y = worldY(position[1] as number);
    points[2 * index] = x;
    points[2 * index + 1] = y;
    extend(box, x, y);
  });
  return box[0] < -0.05 && box[2] <= 0.5 ? ringOf(positions, shift + 360) : { points, box };
}

/** The centre of gravity and the area, by the shoelace formula. */
function labelOf({ points, box }: Ring): Country['label'] & { area: number } {
  let [area, x, y] = [0, 0, 0];
  for (let index = 2; index < points.length; index += 2) {
    const x0 = points[index - 2] as number;
    const y0 = points[index - 1] as number;
    const x1 = points[index] as number;
    const y1 = points[index + 1] as number;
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
    const rings = (geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat()).map((ring) =>
      ringOf(ring),
    );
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

/** The countries that are bundled with the app. Their detail waits for `loadDetail`, so that it never delays the records. */
export function useCountries(zoom: number, loadDetail: boolean): Country[] | undefined {
  const wantsFine = zoom >= FINE_FROM_ZOOM;
  const coarse = useQuery({ ...BUNDLED, queryKey: ['atlas', 'coarse'], queryFn: () => loadCountries(coarseUrl) }).data;
  const fine = useQuery({
    ...BUNDLED,
    queryKey: ['atlas', 'fine'],
    queryFn: () => loadCountries(fineUrl),
    enabled: loadDetail && wantsFine && !!coarse,
  }).data;
  return (wantsFine && fine) || coarse;
}
