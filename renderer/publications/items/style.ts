import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import type { Item, ItemRow } from '../../../shared/model/item.ts';
import type { Layer } from '../../../shared/publications/layer.ts';
import type { Level } from '../../widgets/map/palette.ts';

/** One line of a legend. */
export interface ItemState {
  label: string;
  level: Level;
  /** Drawn as a ring, so that it differs from every value by more than its colour. */
  hollow?: true;
}

export const NO_DATA: ItemState = { label: 'No data', level: 'off', hollow: true };
export const OUT_OF_DATE: ItemState = { label: 'Out of date', level: 'poor', hollow: true };

/** One item, or those that the map shows as one. */
export type Rows = [ItemRow, ...ItemRow[]];

export interface Reading {
  state: ItemState;
  /** What the table shows and sorts by. */
  value: number | string | null;
  /** In the place of the value. */
  text?: string;
  /** The few characters on the map. Without them a mark has only its layer's icon. */
  brief?: string;
}

export interface Colouring {
  /** The quantity whose column it fills, or a name of its own. */
  name: string;
  title: string;
  unit?: string;
  /** Where marks overlap, the first of these lies on top. */
  states: ItemState[];
  read(rows: Rows, at: Time): Reading;
}

/** The values that a quantity has in a layer. */
export interface Spread {
  least: number;
  most: number;
  /** The first few. */
  words: Set<string>;
}

export interface OverviewProps {
  item: Item;
  /** The item's row and the others of its group. */
  rows: Rows;
  layer: Layer;
  colouring: Colouring;
  /** The moment for which it is shown. */
  at: Time;
  onSelect(row: ItemRow): void;
}

/** All that the window needs to show a layer. */
export interface LayerStyle {
  layer: Layer;
  icon: LucideIcon;
  /** At least one, whatever the quantities that occur. The first is the default. */
  colouringsFor(quantities: ReadonlyMap<string, Spread>): Colouring[];
  /** What the items of one `group` are called together. Without it each item stands alone. */
  groupNoun?: string;
  Overview: ComponentType<OverviewProps>;
}
