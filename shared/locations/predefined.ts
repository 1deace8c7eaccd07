import { labelOf } from '../datex/values.ts';
import type { XmlElement } from '../document/element.ts';
import type { ReadingContext } from '../model/situation.ts';
import { readSites, type Site } from './sites.ts';
import { type PlaceNames, readPlaceNames } from './where.ts';

/** A predefined location, group or itinerary. Plain JSON; its ALERT-C codes are looked up when a record uses it. */
export interface PredefinedLocation {
  id: string;
  sites: Site[];
  names: PlaceNames;
}

/** Reads any direct child of a PredefinedLocationsPublication: a group gives itself and each of its members. */
export function readPredefinedLocations(element: XmlElement, context: ReadingContext): PredefinedLocation[] {
  if (!element.name.startsWith('predefined') || element.children.length === 0) return [];
  const members = element.children.flatMap((member) => readPredefinedLocations(member, context));
  const id = element.attributes.id?.trim();
  if (!id) return members;
  const names = readPlaceNames(element);
  names.description = labelOf(element.children.find(({ name }) => name.endsWith('Name'))) ?? names.description;
  return [{ id, sites: readSites([element], context).sites, names }, ...members];
}

/** A group whose members were read one by one. */
export function joinPredefinedLocations(id: string, members: PredefinedLocation[]): PredefinedLocation {
  return { id, sites: members.flatMap(({ sites }) => sites), names: { road: members[0]?.names.road } };
}
