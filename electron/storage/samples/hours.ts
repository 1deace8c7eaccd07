import { HOUR, type Time } from '../../../shared/base/time.ts';
import type { ItemValue } from '../../../shared/model/item.ts';
import { forEachValue } from '../../checking/packed-sample.ts';
import { packBlock, unpackBlock } from '../../platform/bytes/block.ts';
import { ValueReader, ValueWriter } from '../../platform/bytes/packed-values.ts';
import type { Sample } from './frame.ts';

/** One channel in one hour: the mean of its numbers, else its commonest word, else null. */
export interface HourSummary {
  /** When the hour began. */
  time: Time;
  value: ItemValue['value'];
  /** How many values `value` stands for. */
  count: number;
  min?: number;
  max?: number;
}

/** An hour can lie in several chunks and layouts, so summaries are combined as single values are. */
export function combine(parts: HourSummary[]): HourSummary {
  const { time } = parts[0] as HourSummary;
  let [count, sum, min, max] = [0, 0, Infinity, -Infinity];
  const words = new Map<string, number>();
  for (const part of parts) {
    if (typeof part.value === 'string') words.set(part.value, (words.get(part.value) ?? 0) + part.count);
    if (typeof part.value !== 'number') continue;
    count += part.count;
    sum += part.value * part.count;
    min = Math.min(min, part.min ?? part.value);
    max = Math.max(max, part.max ?? part.value);
  }
  if (!count) {
    const [value, times] = [...words].sort((a, b) => b[1] - a[1])[0] ?? [null, 0];
    return { time, value, count: times };
  }
  const scale = max - min >= 10 ? 10 : 1000;
  return { time, value: Math.min(max, Math.max(min, Math.round((sum / count) * scale) / scale)), count, min, max };
}

function writeLayout(writer: ValueWriter, samples: Sample[]): void {
  const channels: Map<Time, ItemValue['value']>[] = [];
  for (const sample of samples) {
    forEachValue(sample, (channel, value, time) => {
      channels[channel] ??= new Map();
      channels[channel].set(time, value);
    });
  }
  for (const [channel, values] of channels.entries()) {
    const singles = Array.from(values, ([time, value]) => ({ time: Math.floor(time / HOUR), value, count: 1 }));
    const hours = [...Map.groupBy(singles, ({ time }) => time).values()].map(combine);
    writer.write(channel);
    writer.write(hours.length);
    let previous = 0;
    for (const { time, count, value, min, max } of hours) {
      for (const field of [time - previous, count, value]) writer.write(field);
      if (min !== undefined && max !== undefined) for (const field of [min, max]) writer.write(field);
      previous = time;
    }
  }
}

/** Of samples with one time, the last counts. */
export function packHours(samples: Sample[]): Buffer {
  const [writer, layout] = [new ValueWriter(), new ValueWriter()];
  for (const [slot, own] of Map.groupBy(samples, (sample) => sample.slot)) {
    layout.length = 0;
    writeLayout(layout, own);
    writer.write(slot);
    writer.write(layout.length);
    writer.append(layout.bytes, 0, layout.length);
  }
  return packBlock(writer.bytes);
}

export function* unpackHours(
  packed: Uint8Array,
  wanted: { has(slot: number): boolean },
): Generator<{ slot: number; channel: number; summary: HourSummary }> {
  const bytes = unpackBlock(packed);
  const reader = new ValueReader(bytes);
  while (reader.at < bytes.length) {
    const [slot, length] = [reader.number(), reader.number()];
    const end = reader.at + length;
    if (!wanted.has(slot)) reader.at = end;
    while (reader.at < end) {
      const channel = reader.number();
      for (let [left, hour] = [reader.number(), 0]; left > 0; left--) {
        hour += reader.number();
        const [count, value] = [reader.number(), reader.read()];
        const range = typeof value === 'number' ? { min: reader.number(), max: reader.number() } : {};
        yield { slot, channel, summary: { time: hour * HOUR, count, value, ...range } };
      }
    }
  }
}
