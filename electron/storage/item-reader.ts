import type { Time } from '../../shared/base/time.ts';
import type { Finding } from '../../shared/model/finding.ts';
import type { Item, ItemRow, ItemValue, LayerHolding } from '../../shared/model/item.ts';

export interface ItemQuery {
  layer: string;
  supplierId?: string;
  /** What had been received by then. Default: everything. */
  asOf?: Time;
  /** Also those that a later snapshot left out. */
  withEnded?: boolean;
}

export interface OneItemQuery extends ItemQuery {
  supplierId: string;
  key: string;
}

export interface SeriesQuery {
  layer: string;
  supplierId: string;
  /** An item's key, or the id that several share. */
  id: string;
  /** Default: all. */
  quantity?: string;
  from?: Time;
  to?: Time;
}

export interface ItemReader {
  holdings(asOf?: Time): Promise<LayerHolding[]>;
  /** In batches, with the event loop free in between. */
  items(query: ItemQuery): AsyncIterable<Item[]>;
  rows(query: ItemQuery): AsyncIterable<ItemRow[]>;
  item(query: OneItemQuery): Promise<Item | undefined>;
  /** Whether a supplier has ever had a row, or else a status, in a layer: any, or one with this id. */
  has(query: { supplierId: string; layer: string; id?: string; isRow: boolean }): boolean;
  /** Those of its table's and its status's messages that lie in it. */
  findings(item: Item): Finding[];
  /** Oldest first. */
  series(query: SeriesQuery): (ItemValue & { time: Time })[];
}
