import type { Time } from '../base/time.ts';
import type { LayerDelivery } from '../model/message.ts';
import {
  DELIVERIES_TO_CONFIRM,
  type IncomingDelivery,
  orderDelivery,
  type SupplierClock,
  type Timing,
} from './supplier-clock.ts';

/** What is remembered of one source of items from one delivery to the next. Stored as JSON. */
export interface SourceState {
  clock: SupplierClock;
  /** The messages of the latest snapshot. */
  snapshotIds: string[];
  /** The tables that its rows stand in. */
  tables?: { id: string; version?: string }[];
  /** Snapshots in a row that would have emptied a table. */
  emptyInRow?: number;
  /** The last message said that more parts follow. */
  awaitsParts?: true;
  /** Its address is no longer among the supplier's. */
  isRemoved?: true;
}

export const NEW_SOURCE: SourceState = { clock: {}, snapshotIds: [] };

export interface ItemDelivery extends IncomingDelivery {
  messageIds: string[];
  isEmptyTable: boolean;
  tables: NonNullable<SourceState['tables']>;
  morePartsFollow?: true;
}

export interface ItemTiming extends Omit<Timing, 'clock' | 'isHeld'> {
  effect: LayerDelivery['effect'];
  state: SourceState;
}

/** Whether a delivery replaces its source's items, adds to them, or is held back. */
export function orderItemDelivery(before: SourceState, incoming: ItemDelivery): ItemTiming {
  const { messageIds, isEmptyTable, morePartsFollow } = incoming;
  // Each part lacks the items of the others, so none ends anything.
  const isSnapshot = incoming.isSnapshot && !morePartsFollow && !before.awaitsParts;
  const emptyInRow = isSnapshot && isEmptyTable ? (before.emptyInRow ?? 0) + 1 : undefined;
  // Without its table a whole layer leaves the map, and the next may be a day away.
  if (emptyInRow && emptyInRow < DELIVERIES_TO_CONFIRM)
    return { effect: 'none', time: undefined, predatesSnapshot: false, state: { ...before, emptyInRow } };
  const { isHeld, clock, ...timing } = orderDelivery(before.clock, { ...incoming, isSnapshot });
  if (isHeld) return { ...timing, effect: 'none', state: { ...before, clock, emptyInRow: undefined } };
  const snapshotIds = isSnapshot ? messageIds : before.snapshotIds;
  const named = [...((!isSnapshot && before.tables) || []), ...incoming.tables];
  const tables = [...new Map(named.map((table) => [table.id, table])).values()];
  const state = { clock, snapshotIds, tables, emptyInRow, awaitsParts: morePartsFollow };
  return { ...timing, effect: isSnapshot ? 'snapshot' : 'update', state };
}

export interface KnownItem {
  digest: string;
  /** The publication time of the last update that carried it. */
  updatedAt: Time | null;
  isEnded: boolean;
}

/** Whether what is known of an item was published after a delivery, which then neither changes nor ends it. */
export function outlasts(known: KnownItem | undefined, { time, predatesSnapshot }: ItemTiming): boolean {
  if (!known) return false;
  return predatesSnapshot || (!known.isEnded && time !== undefined && (known.updatedAt ?? time) > time);
}
