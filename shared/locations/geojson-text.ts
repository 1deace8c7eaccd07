import { areaWithin, isDegrees, lineThrough, type Point, rounded, type Shape } from './geometry.ts';

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const pointsIn = (positions: unknown): Point[] =>
  listOf(positions).flatMap((position) => {
    const [longitude, latitude] = listOf(position);
    const isPoint = typeof longitude === 'number' && typeof latitude === 'number' && isDegrees([longitude, latitude]);
    return isPoint ? [rounded(longitude, latitude)] : [];
  });

function shapeOf(type: string, coordinates: unknown): Shape | undefined {
  if (type === 'Point') return lineThrough(pointsIn([coordinates]));
  if (type === 'LineString') return lineThrough(pointsIn(coordinates));
  const [outline = [], ...holes] = listOf(coordinates).map(pointsIn);
  return type === 'Polygon' ? areaWithin(outline, holes) : undefined;
}

function shapesOf(value: unknown): Shape[] {
  const { type, coordinates, geometries, geometry, features } = Object(value) as Record<string, unknown>;
  if (coordinates === undefined) return listOf(geometries ?? features ?? (geometry && [geometry])).flatMap(shapesOf);
  const single = String(type).replace(/^Multi/, '');
  return (single === type ? [coordinates] : listOf(coordinates)).flatMap((part) => shapeOf(single, part) ?? []);
}

/** DiaLog's extension gives a location as GeoJSON in a text. Nothing where that cannot be read. */
export function readGeoJsonText(text: string): Shape[] {
  try {
    return shapesOf(JSON.parse(text));
  } catch {
    return [];
  }
}
