import { HOUR, type Time } from '../../../shared/base/time.ts';
import type { ItemOrigin, ItemValue } from '../../../shared/model/item.ts';
import type { Status } from '../../../shared/publications/layer.ts';
import { forEachValue, type Layout, parseLayout } from '../../checking/packed-sample.ts';
import type { Database } from '../database/database.ts';
import { latestInBlock } from './chunks.ts';
import { type Delivered, deliveryFinder, replaces, type SampleDelivery } from './deliveries.ts';
import type { Sample } from './frame.ts';
import { readLayouts } from './layouts.ts';

export interface SampleQuery {
  supplierId: string;
  layer: string;
  /** Default: every item. */
  id?: string;
  /** What had been received by then. Default: everything. */
  asOf?: Time;
}

export interface LatestSample {
  status: Status & { time: Time };
  origin: ItemOrigin;
  /** Of the delivery that last carried the item. */
  source: string;
}

interface Found extends Delivered {
  layout: Layout;
  sample: Sample;
}

export const channelKey = ({ quantity, index, lane, vehicles }: Layout['channels'][number]): string =>
  JSON.stringify([quantity, index, lane, vehicles]);

const lastSampleMessage = (database: Database, { supplierId, asOf }: Omit<SampleQuery, 'layer'>): string =>
  database.value(
    // A chunk outlasts the deliveries that gave it no latest sample.
    `SELECT max(id) FROM (
      SELECT max(message_id) AS id FROM sample_deliveries WHERE supplier_id = ?1 AND received_at <= ?2
      UNION ALL SELECT max(last_message) FROM sample_chunks
      WHERE block IN (SELECT id FROM sample_blocks WHERE supplier_id = ?1) AND received_at <= ?2)`,
    supplierId,
    asOf ?? Number.MAX_SAFE_INTEGER,
  ) ?? '';

function valuesOf({ layout, sample }: Found, statusTime: Time): ItemValue[] {
  const values: ItemValue[] = [];
  forEachValue(sample, (channel, value, time) => {
    const { quantity, index, lane, vehicles } = layout.channels[channel] as Layout['channels'][number];
    const own: ItemValue = { quantity, value };
    if (index !== undefined) own.index = index;
    if (lane !== undefined) own.lane = lane;
    if (vehicles !== undefined) own.vehicles = vehicles;
    if (time !== statusTime) own.time = time;
    values.push(own);
  });
  return values;
}

const winnerOf = (all: Found[]): Found => all.reduce((held, next) => (replaces(next, held) ? next : held));

/**
 * An item has several layouts where its quantities come in separate entries or from separate addresses, and where its
 * channels changed. What its source no longer sends is left out, and so is what another source sent long before.
 */
function currentOf(all: Found[], newest: Found): Found[] {
  const sources = [...Map.groupBy(all, ({ from }) => from.source).values()];
  return sources.flatMap((own) => {
    const last = winnerOf(own);
    if (last !== newest && Math.abs(newest.time - last.time) > HOUR) return [];
    return own.filter(
      ({ from, time }) =>
        from === last.from || (time === last.time && last.from.effect === 'update' && from.effect !== 'none'),
    );
  });
}

function mergedValues(current: Found[], time: Time): ItemValue[] {
  const channels = new Map<string, { found: Found; values: ItemValue[] }>();
  for (const found of current) {
    for (const [key, values] of Map.groupBy(valuesOf(found, time), channelKey)) {
      const held = channels.get(key);
      if (!held || replaces(found, held.found)) channels.set(key, { found, values });
    }
  }
  return [...channels.values()].flatMap(({ values }) => values);
}

function latestOf(all: Found[]): LatestSample {
  const newest = winnerOf(all);
  const { layout, sample, time, from } = newest;
  const current = all.length > 1 ? currentOf(all, newest) : all;
  const status = {
    ...layout.item,
    time,
    values: current.length > 1 ? mergedValues(current, time) : valuesOf(newest, time),
  };
  for (const { item } of current.map((one) => one.layout)) {
    if (item.place) status.place ??= item.place;
    if (item.name) status.name ??= item.name;
  }
  return { status, origin: { messageId: from.messageId, spot: sample.spot() }, source: from.source };
}

const ITEMS_PER_STEP = 1000;

/**
 * Each item's latest values, whichever delivery last carried it. They come in short steps, of which many are empty, so
 * that the caller can free the event loop. Deliveries stored meanwhile are left out.
 */
export function* latestSampleSteps(database: Database, query: SampleQuery): Generator<LatestSample[]> {
  const upTo = lastSampleMessage(database, query);
  const find = deliveryFinder(database);
  const found: Found[] = [];
  for (const [block, layouts] of readLayouts(database, query)) {
    for (const sample of database.reading(() => latestInBlock(database, block, find, upTo))) {
      const layout = layouts.get(sample.slot);
      const from = find(sample.delivery) as SampleDelivery;
      if (layout) found.push({ layout: parseLayout(layout), sample, time: sample.time, from });
    }
    yield [];
  }
  const items = [...Map.groupBy(found, ({ layout }) => layout.item.key).values()];
  while (items.length) yield items.splice(0, ITEMS_PER_STEP).map(latestOf);
}

export const latestSamples = (database: Database, query: SampleQuery): LatestSample[] =>
  [...latestSampleSteps(database, query)].flat();
