import type { Time } from '../base/time.ts';
import type { KnownLocations } from '../locations/known-locations.ts';
import { placeSites } from '../locations/placement.ts';
import type { Item, ItemIdentity, ItemOrigin, ItemRow, ItemValue } from '../model/item.ts';
import type { Description, Layer, Status } from './layer.ts';

type Keyed = Pick<ItemIdentity, 'id' | 'key'>;

export type Pair<Row, State> = [row: Row, status: State | undefined] | [row: Row | undefined, status: State];

/**
 * Pairs a table's rows, as they stream by, with statuses. A status whose key no row has gets the row with its id, if
 * there is only one and no other status has that row's key.
 */
export class Pairing<Row extends Keyed, State extends Keyed> {
  readonly #statuses: Map<string, State>;
  readonly #pairedIds: string[] = [];
  /** For each id that a status has, the rows that found none by their key. Made when the first such row comes. */
  #waiting: Map<string, Row[] | undefined> | undefined;

  /** Takes over the map, which is by key. */
  constructor(statuses: Map<string, State>) {
    this.#statuses = statuses;
  }

  /** Gives nothing for a row that has to wait for the end of the table. */
  take(row: Row): Pair<Row, State> | undefined {
    const status = this.#statuses.get(row.key);
    if (status) {
      this.#statuses.delete(row.key);
      this.#pairedIds.push(row.id);
      return [row, status];
    }
    this.#waiting ??= new Map(this.#statuses.values().map(({ id }) => [id, undefined]));
    if (!this.#waiting.has(row.id)) return [row, undefined];
    const rows = this.#waiting.get(row.id);
    if (rows) rows.push(row);
    else this.#waiting.set(row.id, [row]);
    return undefined;
  }

  *rest(): Generator<Pair<Row, State>> {
    const shared = new Set(this.#pairedIds.filter((id) => this.#statuses.size > 0 && this.#waiting?.get(id)));
    const taken = new Set<Row | undefined>();
    for (const status of this.#statuses.values()) {
      const rows = this.#waiting?.get(status.id);
      const row = rows?.length === 1 && !shared.has(status.id) ? rows[0] : undefined;
      taken.add(row);
      yield [row, status];
    }
    for (const rows of this.#waiting?.values() ?? [])
      for (const row of rows ?? []) if (!taken.has(row)) yield [row, undefined];
  }
}

/** A row or a status, with what the store knows of it. */
export type Stored<Content> = Content & { publishedAt: Time; origin: ItemOrigin; isEnded?: boolean };

export function withChannels(values: ItemValue[], channels: Description['channels']): ItemValue[] {
  if (!channels?.length) return values;
  return values.map((value) => {
    const channel = value.index === undefined ? undefined : channels.find(({ index }) => index === value.index);
    if (!channel) return value;
    const [lane, vehicles] = [value.lane ?? channel.lane, value.vehicles ?? channel.vehicles];
    return { ...value, lane, vehicles };
  });
}

function placeOf(
  pair: Pair<Description, Status>,
  known: KnownLocations,
): Pick<Item, 'geometry' | 'anchor' | 'road' | 'unplaced'> & { name?: string } {
  let note: string | undefined;
  let road: string | undefined;
  for (const content of pair) {
    if (!content?.place) continue;
    const { sites, names: own } = content.place;
    const { geometry, anchor, names, notes } = placeSites(sites, known);
    road ??= own.road ?? names.find((one) => one.road)?.road;
    if (geometry) return { geometry, anchor, road, name: own.description ?? names[0]?.description };
    note ??= notes[0];
  }
  const [row, status] = pair;
  const table = status?.table ? `the table "${status.table}"` : "the supplier's table";
  const unplaced = row
    ? (note ?? 'The table gives no usable position for it.')
    : `No row of a table describes it. To place it, add the current version of ${table}.`;
  return { geometry: null, road, unplaced };
}

export function joinItem(
  supplierId: string,
  pair: Pair<Stored<Description>, Stored<Status>>,
  known: KnownLocations,
): Item {
  const [row, status] = pair;
  const main = (status ?? row) as Stored<Description | Status>;
  const { geometry, anchor, road, unplaced, name } = placeOf(pair, known);
  const own = withChannels(status?.values ?? [], row?.channels);
  const lasting = row?.values.filter(
    ({ quantity }) => !own.some((one) => one.quantity === quantity && one.value !== null),
  );
  return {
    layer: main.layer,
    supplierId,
    id: main.id,
    key: main.key,
    index: status?.index ?? row?.index,
    version: row?.version ?? status?.version,
    name: row?.name ?? status?.name ?? name ?? null,
    road,
    group: row?.group,
    updated: status?.time ?? main.publishedAt,
    geometry,
    anchor,
    unplaced,
    values: lasting?.length ? [...lasting, ...own] : own,
    facts: [...(row?.facts ?? []), ...(status?.facts ?? [])],
    details: status?.details ?? row?.details,
    validity: row?.validity,
    ended: pair.every((one) => !one || one.isEnded) || undefined,
    origins: { table: row?.origin, status: status?.origin },
  };
}

function firstOfEach(values: ItemValue[]): ItemRow['summary'] {
  const summary: ItemRow['summary'] = {};
  for (const { quantity, value } of values) summary[quantity] ??= value;
  return summary;
}

export function rowOf(item: Item, layer: Layer | undefined): ItemRow {
  const { supplierId, key, id, name, road, group, updated, anchor, validity, values } = item;
  const geometry = item.geometry && item.geometry.type !== 'Point' ? item.geometry : undefined;
  const summary = layer?.summarise?.(values) ?? firstOfEach(values);
  return { supplierId, key, id, name, road, group, updated, anchor, validity, geometry, summary };
}
