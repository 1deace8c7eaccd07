import type { Geometry } from 'geojson';
import { byName } from '../../../shared/base/text-order.ts';
import { fold, termsOf } from '../../../shared/base/text-search.ts';
import type { Time } from '../../../shared/base/time.ts';
import type { Bounds } from '../../../shared/locations/geometry.ts';
import type { ItemRow } from '../../../shared/model/item.ts';
import { worldX, worldY } from '../../widgets/map/viewport.ts';
import { outlineOf } from './map/outline.ts';
import { type Colouring, type ItemState, NO_DATA, OUT_OF_DATE, type Reading, type Rows, type Spread } from './style.ts';

/** One line of the table, and one place on the map. */
export interface Place {
  /** `SUPPLIER/KEY` of its first row. */
  key: string;
  supplierId: string;
  rows: Rows;
  name: string;
  updated: Time | null;
  geometry: Geometry | undefined;
  /** In the Web Mercator world, from 0 to 1. NaN without a position. */
  x: number;
  y: number;
  searchText: string | undefined;
}

/** A place as it is coloured at one moment. */
export interface Entry extends Reading {
  place: Place;
  /** The position of its state in the legend. */
  rank: number;
}

export const keyOfRow = ({ supplierId, key }: Pick<ItemRow, 'supplierId' | 'key'>): string => `${supplierId}/${key}`;

const nameOf = ({ name, id, key }: Pick<ItemRow, 'name' | 'id' | 'key'>): string => name || key || id;

/** `rows` are those of one supplier. */
export function placesOf(rows: ItemRow[], inGroups: boolean): Place[] {
  const places: Place[] = [];
  const groups = new Map<string, Place>();
  for (const row of rows) {
    const { supplierId, updated, anchor, geometry, group } = row;
    let place = inGroups && group !== undefined ? groups.get(group) : undefined;
    if (place) {
      place.rows.push(row);
      if (updated !== null && updated > (place.updated ?? -Infinity)) place.updated = updated;
    } else {
      const [key, name] = [keyOfRow(row), nameOf(row)];
      place = { key, supplierId, rows: [row], name, updated, geometry, x: NaN, y: NaN, searchText: undefined };
      places.push(place);
      if (inGroups && group !== undefined) groups.set(group, place);
    }
    if (anchor && !isPlaced(place)) [place.x, place.y] = [worldX(anchor[0]), worldY(anchor[1])];
  }
  return places;
}

export const isPlaced = ({ x }: Place): boolean => !Number.isNaN(x);

export const anchorOf = ({ rows }: Place): ItemRow['anchor'] => rows.find(({ anchor }) => anchor)?.anchor;

const MAX_WORDS = 12;

export function spreadsIn(places: Place[]): Map<string, Spread> {
  const spreads = new Map<string, Spread>();
  for (const { rows } of places) {
    const { summary } = rows[0];
    for (const name in summary) {
      const value = summary[name];
      let spread = spreads.get(name);
      if (!spread) {
        spread = { least: Infinity, most: -Infinity, words: new Set() };
        spreads.set(name, spread);
      }
      if (typeof value === 'number')
        [spread.least, spread.most] = [Math.min(spread.least, value), Math.max(spread.most, value)];
      else if (value && spread.words.size < MAX_WORDS) spread.words.add(value);
    }
  }
  return spreads;
}

export const statesOf = ({ states }: Colouring): ItemState[] => [...states, OUT_OF_DATE, NO_DATA];

/** A value older than `staleAfter` loses its colour, so that a sensor that has stopped does not look like a free road. */
export function entriesOf(
  places: Place[],
  colouring: Colouring,
  momentOf: (place: Place) => Time,
  staleAfter: number = Infinity,
): Entry[] {
  const states = statesOf(colouring);
  return places.map((place) => {
    const at = momentOf(place);
    const { state: read, value, text, brief } = colouring.read(place.rows, at);
    const state = read !== NO_DATA && at - (place.updated ?? at) > staleAfter ? OUT_OF_DATE : read;
    return { place, state, rank: states.indexOf(state), value, text, brief };
  });
}

export interface ItemFilter {
  text: string;
  supplier: string[];
  /** The labels of states. */
  state: string[];
  area?: Bounds;
  onlyUnplaced?: boolean;
}

export const NO_FILTER: ItemFilter = { text: '', supplier: [], state: [] };

export const isFiltering = ({ text, supplier, state, area, onlyUnplaced }: ItemFilter): boolean =>
  !!(text.trim() || supplier.length || state.length || area || onlyUnplaced);

export function searchTextOf(place: Place): string {
  if (place.searchText === undefined) {
    const words = new Set<unknown>();
    for (const { name, id, group, road, summary } of place.rows) {
      words.add(name).add(id).add(group).add(road);
      for (const name in summary) if (typeof summary[name] === 'string') words.add(summary[name]);
    }
    place.searchText = fold([...words].join('\n'));
  }
  return place.searchText;
}

function touching([west, south, east, north]: Bounds): (entry: Entry) => boolean {
  const [left, top, right, bottom] = [worldX(west), worldY(north), worldX(east), worldY(south)];
  return ({ place: { x, y, geometry } }) => {
    if (!geometry) return x >= left && x <= right && y >= top && y <= bottom;
    const { box } = outlineOf(geometry);
    return box[0] <= right && box[2] >= left && box[1] <= bottom && box[3] >= top;
  };
}

export function matcherOf({ text, supplier, state, area, onlyUnplaced }: ItemFilter): (entry: Entry) => boolean {
  const tests: ((entry: Entry) => boolean)[] = [];
  if (supplier.length > 0) tests.push(({ place }) => supplier.includes(place.supplierId));
  if (state.length > 0) tests.push((entry) => state.includes(entry.state.label));
  if (area) tests.push(touching(area));
  if (onlyUnplaced) tests.push(({ place }) => !isPlaced(place));
  for (const test of termsOf(text)) tests.push(({ place }) => test(searchTextOf(place)));
  return (entry) => tests.every((test) => test(entry));
}

export type SortValue = number | string | null | undefined;

/** What has no value comes last in either direction. */
export function sorted(entries: Entry[], sortValueOf: (entry: Entry) => SortValue, descending: boolean): Entry[] {
  const sign = descending ? -1 : 1;
  const values = entries.map(sortValueOf);
  const indices = entries.map((_, index) => index);
  indices.sort((first, second) => {
    const [a, b] = [values[first], values[second]];
    if (a === b) return 0;
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : byName(String(a), String(b)));
  });
  return indices.map((index) => entries[index] as Entry);
}
