import type { Geometry } from 'geojson';
import type { Time } from '../base/time.ts';
import type { XmlElement } from '../document/element.ts';
import type { Spot } from '../document/positions.ts';
import type { RecordSummary } from './record.ts';

/** What tells one value of an item from its others of the same quantity. */
export interface Channel {
  /** The supplier's key for the value: a measurement's index, or a sign's in its unit. */
  index?: number;
  lane?: string;
  /** In words, such as "under 5.6 m". `anyVehicle`, the total, is "all". */
  vehicles?: string;
}

/** One channel's values of one quantity, oldest first. */
export interface ChannelValues extends Channel {
  times: Time[];
  values: ItemValue['value'][];
}

export interface ItemValue extends Channel {
  /** One of its layer's quantities, which gives the unit. */
  quantity: string;
  /** Null where the supplier marks it as missing or faulty, or where it is impossible. */
  value: number | string | null;
  /** Where it differs from its status's. */
  time?: Time;
}

/** Something that the details show in words, such as a connector, a price or who issued an order. */
export type Fact = [label: string, text: string];

/** An item is a site or section, a sign, a car park, a refill point, an order or zone, or a camera. */
export interface ItemIdentity {
  layer: string;
  /** The supplier's. */
  id: string;
  /** The id, with whatever else tells items apart that share it. A status whose key no table has is joined by its id. */
  key: string;
  /** Of a sign in its unit. */
  index?: number;
  /** As a table gives it, or as a status refers to it. */
  version?: string;
}

/** What a table and a status can both say of an item. `Place` is a location as read, before any table is asked. */
interface ItemContent<Place> extends ItemIdentity {
  name?: string;
  place?: Place;
  values: ItemValue[];
  facts?: Fact[];
  /** Plain JSON that only the layer's own code reads, such as the face of a sign. */
  details?: unknown;
}

/** A row of a table. Its values are those that hold until the table changes, such as a capacity. */
export interface ItemDescription<Place> extends ItemContent<Place> {
  /** Items that the map shows as one, such as the refill points of a site. */
  group?: string;
  /** By these a status's values get their lanes and vehicle classes. */
  channels?: (Channel & { quantity?: string })[];
  /** When an order or zone is in force. */
  validity?: RecordSummary['validity'];
  /** A place that other publications use too. It is an item only for a supplier that sends values in this layer. */
  needsValues?: true;
}

export interface ItemStatus<Place> extends ItemContent<Place> {
  /** When it was measured or set. Default: when it was published. */
  time?: Time;
  /** The id of the table that it names. */
  table?: string;
}

/** With the elements that say it, for the rules. They are not stored. */
export type WithElements<Content extends { values: ItemValue[] }> = Omit<Content, 'values'> & {
  element: XmlElement;
  values: ReadValue[];
};

export interface ReadValue extends ItemValue {
  element: XmlElement;
  /** Why a value that was written, and not marked with `dataError`, was read as null. */
  flaw?: 'unofficial-mark' | 'impossible';
}

/** Where the archive has what a table or a status says. */
export interface ItemOrigin {
  messageId: string;
  spot: Spot;
}

/** Table and status joined, at one moment. */
export interface Item extends ItemIdentity {
  supplierId: string;
  name: string | null;
  road?: string;
  group?: string;
  /** The time of its status, or else of its table. */
  updated: Time | null;
  geometry: Geometry | null;
  /** Longitude and latitude of its symbol. */
  anchor?: [number, number];
  /** Why it has no position. */
  unplaced?: string;
  /** The table's, then the status's, with their lanes and vehicle classes. */
  values: ItemValue[];
  facts: Fact[];
  /** The status's, or else the table's. */
  details?: unknown;
  validity?: RecordSummary['validity'];
  /** A later snapshot left it out. */
  ended?: true;
  origins: { table?: ItemOrigin; status?: ItemOrigin };
}

/** As much of an item as the map and the table need. A layer may have a hundred thousand. */
export interface ItemRow
  extends Pick<Item, 'supplierId' | 'key' | 'id' | 'name' | 'road' | 'group' | 'updated' | 'anchor' | 'validity'> {
  /** Lines and areas only. */
  geometry?: Geometry;
  /** One value for each quantity that it has. */
  summary: Record<string, ItemValue['value']>;
}

/** What the store holds of one supplier in one layer. */
export interface LayerHolding {
  layer: string;
  supplierId: string;
  items: number;
  /** Statuses that no table describes, and the tables that they name. */
  withoutTable: number;
  missingTables: string[];
  updated: Time | null;
  /** Changes whenever its rows do. */
  revision: string;
}
