import { HOUR, type Time } from '../../../shared/base/time.ts';
import type { ItemValue } from '../../../shared/model/item.ts';
import { withChannels } from '../../../shared/publications/join.ts';
import type { Description } from '../../../shared/publications/layer.ts';
import { forEachValue, type Layout, parseLayout } from '../../checking/packed-sample.ts';
import type { Database } from '../database/database.ts';
import type { SeriesQuery } from '../item-reader.ts';
import { openFrames } from './chunks.ts';
import { deliveryFinder, inOrderOfReceipt } from './deliveries.ts';
import { type Sample, unpackSamples } from './frame.ts';
import { combine, type HourSummary, unpackHours } from './hours.ts';
import { channelKey } from './latest.ts';
import { readLayouts } from './layouts.ts';

/** With `min` and `max`, it is the mean of the hour that began at its time. */
export type SeriesValue = ItemValue & { time: Time; min?: number; max?: number };

interface ChannelSeries {
  channel: Layout['channels'][number];
  values: Map<Time, ItemValue['value']>;
  hours: HourSummary[];
}

function valuesOf({ channel, values, hours }: ChannelSeries, table: Description['channels']): SeriesValue[] {
  const { quantity, index, lane, vehicles } = withChannels([{ ...channel, value: null }], table)[0] as ItemValue;
  const series: SeriesValue[] = [];
  for (const [time, parts] of Map.groupBy(hours, (hour) => hour.time)) {
    const { value, min, max } = combine(time, parts);
    series.push({ quantity, index, lane, vehicles, value, time, min, max });
  }
  for (const [time, value] of values) series.push({ quantity, index, lane, vehicles, value, time });
  return series;
}

/**
 * The values of the items with an id, by their time of measurement, oldest first. Where a channel has several for one
 * time, the last received is taken for a correction. `table` names the lanes and vehicle classes.
 */
export function sampleSeries(database: Database, query: SeriesQuery, table?: Description['channels']): SeriesValue[] {
  const { from = -Number.MAX_VALUE, to = Number.MAX_VALUE } = query;
  const all = new Map<string, ChannelSeries>();
  function seriesOf({ item, channels }: Layout): (ChannelSeries | undefined)[] {
    return channels.map((channel) => {
      if (channel.quantity !== (query.quantity ?? channel.quantity)) return undefined;
      const key = item.key + channelKey(channel);
      const series = all.get(key) ?? { channel, values: new Map(), hours: [] };
      all.set(key, series);
      return series;
    });
  }
  const samples: (Omit<Sample, 'slot' | 'spot'> & { channels: (ChannelSeries | undefined)[] })[] = [];
  for (const [block, layouts] of readLayouts(database, query)) {
    const slots = new Map(Array.from(layouts, ([slot, layout]) => [slot, seriesOf(parseLayout(layout))]));
    const readChunks = (): { frames: Uint8Array | null; hours?: Uint8Array | null }[] =>
      database.all(
        `SELECT frames, hours FROM sample_chunks WHERE block = ? AND to_time >= ? AND from_time <= ? ORDER BY id`,
        block,
        from - HOUR,
        to + HOUR,
      );
    for (const { frames, hours } of database.reading(() => readChunks().concat(openFrames(database, block)))) {
      // Each is copied, so that a month's chunks need not stay unpacked.
      for (const { bytes, start, end, delivery, slot, time } of frames ? unpackSamples(frames, slots) : []) {
        const own = { bytes: Buffer.from(bytes.subarray(start, end)), start: 0, end: end - start };
        samples.push({ ...own, delivery, time, channels: slots.get(slot) ?? [] });
      }
      for (const { slot, channel, summary } of hours ? unpackHours(hours, slots) : [])
        if (summary.time + HOUR > from && summary.time <= to) slots.get(slot)?.[channel]?.hours.push(summary);
    }
  }
  for (const sample of inOrderOfReceipt(samples, deliveryFinder(database))) {
    forEachValue(sample, (channel, value, time) => {
      if (time >= from && time <= to) sample.channels[channel]?.values.set(time, value);
    });
  }
  return [...all.values()].flatMap((series) => valuesOf(series, table)).sort((a, b) => a.time - b.time);
}
