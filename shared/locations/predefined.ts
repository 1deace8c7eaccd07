import type { PlaceNames } from './place-names.ts';
import type { Site } from './sites.ts';

/** A predefined location, group or itinerary. Plain JSON; its ALERT-C codes are looked up when a record uses it. */
export interface PredefinedLocation {
  id: string;
  sites: Site[];
  names: PlaceNames;
}

/** A group whose members were read one by one. */
export function joinPredefinedLocations(id: string, members: PredefinedLocation[]): PredefinedLocation {
  return { id, sites: members.flatMap(({ sites }) => sites), names: { road: members[0]?.names.road } };
}
