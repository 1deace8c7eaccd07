import type { Geometry, Position } from 'geojson';

/** Twice the area, positive where the ring runs anticlockwise. Measured from its first corner, to keep the precision. */
function signedArea(ring: Position[]): number {
  const [[originX = 0, originY = 0] = []] = ring;
  let area = 0;
  for (let index = 1; index < ring.length; index++) {
    const [x1 = 0, y1 = 0] = ring[index - 1] as Position;
    const [x2 = 0, y2 = 0] = ring[index] as Position;
    area += (x1 - originX) * (y2 - originY) - (x2 - originX) * (y1 - originY);
  }
  return area;
}

function windPolygon(rings: Position[][]): Position[][] {
  return rings.map((ring, index) => (signedArea(ring) * (index === 0 ? 1 : -1) < 0 ? ring.toReversed() : ring));
}

function wind(geometry: Geometry): Geometry {
  switch (geometry.type) {
    case 'Polygon':
      return { ...geometry, coordinates: windPolygon(geometry.coordinates) };
    case 'MultiPolygon':
      return { ...geometry, coordinates: geometry.coordinates.map(windPolygon) };
    case 'GeometryCollection':
      return { ...geometry, geometries: geometry.geometries.map(wind) };
    default:
      return geometry;
  }
}

/** Outlines anticlockwise and holes clockwise, as RFC 7946 asks. The store keeps the supplier's order. */
export const windRings = (geometry: Geometry | null): Geometry | null => geometry && wind(geometry);
