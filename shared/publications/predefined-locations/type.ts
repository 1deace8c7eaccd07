import { labelOf } from '../../datex/values.ts';
import type { XmlElement } from '../../document/element.ts';
import { readPlaceNames } from '../../locations/place-names.ts';
import type { PredefinedLocation } from '../../locations/predefined.ts';
import { readSites } from '../../locations/sites.ts';
import type { ReadingContext } from '../../model/situation.ts';
import type { PublicationType } from '../type.ts';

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

export const predefinedLocations: PublicationType = {
  parts: [
    {
      publication: 'PredefinedLocationsPublication',
      isItem: (name) => name.startsWith('predefinedLocation'),
      read: (element, { context }) => ({ locations: readPredefinedLocations(element, context) }),
    },
  ],
  rules: [],
};
