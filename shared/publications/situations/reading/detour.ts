import type { Geometry, MultiLineString, Position } from 'geojson';
import { isExtension, isTrue } from '../../../datex/values.ts';
import { child, type XmlElement } from '../../../document/element.ts';
import { type Bounds, boundsOf, type Point } from '../../../locations/geometry.ts';
import type { KnownLocations } from '../../../locations/known-locations.ts';
import { placeSites } from '../../../locations/placement.ts';
import { readSites } from '../../../locations/sites.ts';
import type { ReadingContext } from '../../../model/situation.ts';

interface ReadDetour {
  geometry?: MultiLineString;
  bounds?: Bounds;
  /** A location table or a predefined location could add to it. */
  refers: boolean;
}

/** Version 1 has no element for a route, so its profiles keep one in an extension, as some later ones do. */
function routesIn(element: XmlElement, isInExtension: boolean): XmlElement[] {
  return element.children.flatMap((next) => {
    if (next.name === 'alternativeRoute' || next.name === 'alternateRoute')
      return isTrue(child(next, 'routeClosed')) ? [] : [child(next, 'itinerary') ?? next];
    return isInExtension || isExtension(next) ? routesIn(next, true) : [];
  });
}

/** The lines of a route. One that is given as points alone is drawn through them. */
function linesOf(geometry: Geometry | null): Position[][] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(linesOf);
  if (geometry?.type === 'MultiLineString') return geometry.coordinates;
  return geometry?.type === 'LineString' || geometry?.type === 'MultiPoint' ? [geometry.coordinates] : [];
}

/** The alternative routes that a record advises. They are no part of its own place. */
export function readDetour(record: XmlElement, context: ReadingContext, knownLocations: KnownLocations): ReadDetour {
  const routes = routesIn(record, false).map((route) => readSites([route], context).sites);
  const refers = routes.flat().some(({ alertC, predefined }) => alertC.length > 0 || predefined !== undefined);
  const lines = routes.flatMap((sites) => linesOf(placeSites(sites, knownLocations).geometry)) as Point[][];
  if (lines.length === 0) return { refers };
  const bounds = boundsOf(lines.map((coordinates) => ({ type: 'LineString', coordinates })));
  return { geometry: { type: 'MultiLineString', coordinates: lines }, bounds, refers };
}
