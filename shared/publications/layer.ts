import type { XmlElement } from '../document/element.ts';
import { type PlaceNames, readPlaceNames } from '../locations/place-names.ts';
import { readSites, type Site } from '../locations/sites.ts';
import type { ItemDescription, ItemRow, ItemStatus, ItemValue, WithElements } from '../model/item.ts';
import type { ReadingContext } from '../model/situation.ts';

/** Plain JSON. Its ALERT-C codes and predefined locations are looked up when the item is placed. */
export interface ItemPlace {
  sites: Site[];
  names: PlaceNames;
}

export type Description = ItemDescription<ItemPlace>;
export type Status = ItemStatus<ItemPlace>;
export type ReadDescription = WithElements<Description>;
export type ReadStatus = WithElements<Status>;

export interface Quantity {
  name: string;
  title: string;
  /** Missing for words and for counts. */
  unit?: string;
  kind: 'number' | 'word';
}

/** What the map, the table, the exports and the command line know of a publication type other than situations. */
export interface Layer {
  /** As in `list --layer`. */
  name: string;
  title: string;
  /** What one item is called, such as "car park". */
  noun: string;
  /** The columns of its table, the most wanted first. */
  quantities: Quantity[];
  /** One value for each quantity, out of those for each lane and vehicle class. Default: the first. */
  summarise?(values: ItemValue[]): ItemRow['summary'];
  /** A status that much older than its message is stale. Missing where a status holds until it changes. */
  staleAfter?: number;
  /** For each quantity that a working sensor varies, how long it may stand still. */
  steadyFor?: Record<string, number>;
}

/** Whether a status can be placed without a table of its own. */
export const hasOwnPlace = ({ place }: Status): boolean =>
  Boolean(place?.sites.some(({ shapes, display, alertC }) => shapes[0] ?? display ?? alertC[0]));

export const readItemPlace = (location: XmlElement | undefined, context: ReadingContext): ItemPlace | undefined =>
  location && { sites: readSites([location], context).sites, names: readPlaceNames(location) };
