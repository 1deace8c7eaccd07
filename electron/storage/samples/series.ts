import { HOUR, type Time } from '../../../shared/base/time.ts';
import type { ItemValue } from '../../../shared/model/item.ts';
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

function valuesOf({ channel, values, hours }: ChannelSeries): SeriesValue[] {
  const summaries = [...Map.groupBy(hours, ({ time }) => time).values()].map(combine);
  return [
    ...summaries.map(({ count: _, ...summary }) => ({ ...channel, ...summary })),
    ...Array.from(values, ([time, value]) => ({ ...channel, value, time })),
  ];
}

/**
 * The values of the items with an id, by their time of measurement, oldest first. Where a channel has several for one
 * time, the last received is taken for a correction.
 */
export function sampleSeries(database: Database, query: SeriesQuery): SeriesValue[] {
  const { from = -Number.MAX_VALUE, to = Number.MAX_VALUE } = query;
  const all = new Map<string, ChannelSeries>();
  function seriesOf({ item, channels }: Layout): ChannelSeries[] {
    return channels.map((channel) => {
      const key = item.key + channelKey(channel);
      const series = all.get(key) ?? { channel, values: new Map(), hours: [] };
      all.set(key, series);
      return series;
    });
  }
  const samples: (Omit<Sample, 'slot' | 'spot'> & { channels: ChannelSeries[] })[] = [];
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
        samples.push({ ...own, delivery, time, channels: slots.get(slot) as ChannelSeries[] });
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
  return [...all.values()].flatMap(valuesOf).sort((a, b) => a.time - b.time);
}
