import type { Time } from '../../base/time.ts';
import type { Spot } from '../../document/positions.ts';

/** As much of a row or a status as the rules compare. Plain JSON. */
export interface ItemTerms {
  version?: string;
  /** The id of the table that a status names. */
  table?: string;
  time?: Time;
  /** Of a row's channels, or of a status's values. */
  indexes?: number[];
  /** The numbers that a rule `compares`. */
  totals?: Record<string, number>;
  /** A status that needs no table to be placed. */
  hasPlace?: true;
  needsValues?: true;
  /** A hash of the values that should vary, and for how long they may all stand still. */
  reading?: [hash: number, steadyFor: number];
}

export interface CheckedItem {
  key: string;
  id: string;
  terms: ItemTerms;
}

/** A table, or a message's reference to one. */
export interface TableName {
  id: string;
  version?: string;
}

export interface TableNames {
  held: TableName[];
  referred: (TableName & { spot: Spot })[];
}

/** Since when a sensor's values have been the same, and in how many readings. */
export interface Standstill {
  since: Time;
  time: Time;
  readings: number;
}
