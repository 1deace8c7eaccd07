import roads from './roads.json' with { type: 'json' };

/** Each road, named by country and number, lists its junctions in order with their rough latitude and longitude. */
type Roads = typeof roads;

export interface Waypoint {
  name: string;
  latitude: number;
  longitude: number;
}

export interface RoadPlace {
  road: string;
  direction: string;
  /** One for a point. */
  waypoints: Waypoint[];
}

/** A point known only by its code in an ALERT-C table. */
export interface CodedPlace {
  alertC: number;
}

function directionOf(from: Waypoint, to: Waypoint): string {
  const north = to.latitude - from.latitude;
  const east = (to.longitude - from.longitude) * Math.cos((from.latitude * Math.PI) / 180);
  if (Math.abs(north) > Math.abs(east)) return north > 0 ? 'northBound' : 'southBound';
  return east > 0 ? 'eastBound' : 'westBound';
}

export function stretch<Road extends keyof Roads>(
  road: Road,
  from: keyof Roads[Road],
  to: keyof Roads[Road],
  direction?: 'bothWays',
): RoadPlace {
  const all = Object.entries<number[]>(roads[road]).map(([name, [latitude = 0, longitude = 0]]) => ({
    name,
    latitude,
    longitude,
  }));
  const indexOf = (junction: unknown): number => all.findIndex(({ name }) => name === junction);
  if (indexOf(from) > indexOf(to)) all.reverse();
  const waypoints = all.slice(indexOf(from), indexOf(to) + 1);
  const ends = [waypoints[0], waypoints.at(-1)] as [Waypoint, Waypoint];
  return { road: road.slice(3), direction: direction ?? directionOf(...ends), waypoints };
}

export function point<Road extends keyof Roads>(
  road: Road,
  at: keyof Roads[Road],
  towards: keyof Roads[Road],
): RoadPlace {
  const ahead = stretch(road, at, towards);
  return { ...ahead, waypoints: ahead.waypoints.slice(0, 1) };
}
