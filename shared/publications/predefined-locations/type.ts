import { labelOf } from '../../datex/values.ts';
import type { XmlElement } from '../../document/element.ts';
import { readPlaceNames } from '../../locations/place-names.ts';
import type { PredefinedLocation } from '../../locations/predefined.ts';
import { readSites } from '../../locations/sites.ts';
import type { ReadingContext } from '../../model/situation.ts';
import type { ReadDescription } from '../layer.ts';
import { layer } from '../measurements/layer.ts';
import type { PartContent, PublicationType, ReadOptions } from '../type.ts';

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

/** Travel times and traffic status refer to predefined locations, which are then their table. */
function read(element: XmlElement, { context }: ReadOptions): PartContent {
  const locations = readPredefinedLocations(element, context);
  const descriptions = locations.map(({ id, sites, names }): ReadDescription => {
    const version = id === element.attributes.id ? element.attributes.version : undefined;
    const identity = { layer: layer.name, id, key: id, version };
    return { ...identity, name: names.description, place: { sites, names }, values: [], needsValues: true, element };
  });
  return { locations, descriptions };
}

export const predefinedLocations: PublicationType = {
  parts: [
    {
      publication: 'PredefinedLocationsPublication',
      fills: { layers: [layer.name], with: 'descriptions' },
      isItem: (name) => name.startsWith('predefinedLocation'),
      read,
    },
  ],
  rules: [],
};
