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

class HourTotal {
  #count = 0;
  #sum = 0;
  #min = Infinity;
  #max = -Infinity;
  #words: Map<string, number> | undefined;

  add(value: ItemValue['value'], count = 1, min?: number, max?: number): void {
    if (typeof value === 'number') {
      this.#count += count;
      this.#sum += value * count;
      this.#min = Math.min(this.#min, min ?? value);
      this.#max = Math.max(this.#max, max ?? value);
    } else if (value !== null) {
      this.#words ??= new Map();
      this.#words.set(value, (this.#words.get(value) ?? 0) + count);
    }
  }

  summary(time: Time): HourSummary {
    const [count, min, max] = [this.#count, this.#min, this.#max];
    if (!count) {
      const [value, times] = [...(this.#words ?? [])].sort((a, b) => b[1] - a[1])[0] ?? [null, 0];
      return { time, value, count: times };
    }
    const scale = max - min >= 10 ? 10 : 1000;
    const mean = Math.round((this.#sum / count) * scale) / scale;
    return { time, value: Math.min(max, Math.max(min, mean)), count, min, max };
  }
}

/** An hour can lie in several chunks and layouts. */
export function combine(time: Time, parts: HourSummary[]): HourSummary {
  const total = new HourTotal();
  for (const { value, count, min, max } of parts) total.add(value, count, min, max);
  return total.summary(time);
}

/** One channel's values by the number of their hour. It is given the last received first, and skips repeated times. */
class ChannelHours {
  readonly totals = new Map<number, HourTotal>();
  readonly #times: Time[] = [];
  /** Needed only once the times are out of order. */
  #seen: Set<Time> | undefined;
  #hour = Number.NaN;
  #total = new HourTotal();

  add(value: ItemValue['value'], time: Time): void {
    const previous = this.#times.at(-1) ?? Infinity;
    if (time === previous) return;
    if (time > previous) this.#seen ??= new Set(this.#times);
    if (this.#seen?.has(time)) return;
    this.#seen?.add(time);
    this.#times.push(time);
    const hour = Math.floor(time / HOUR);
    if (hour !== this.#hour) {
      this.#hour = hour;
      this.#total = this.totals.get(hour) ?? new HourTotal();
      this.totals.set(hour, this.#total);
    }
    this.#total.add(value);
  }
}

function writeLayout(writer: ValueWriter, samples: Sample[]): void {
  const channels: ChannelHours[] = [];
  function add(channel: number, value: ItemValue['value'], time: Time): void {
    channels[channel] ??= new ChannelHours();
    channels[channel].add(value, time);
  }
  for (const sample of samples.toReversed()) forEachValue(sample, add);
  for (const [channel, { totals }] of channels.entries()) {
    writer.write(channel);
    writer.write(totals.size);
    let previous = 0;
    for (const [hour, total] of [...totals].reverse()) {
      const { count, value, min, max } = total.summary(hour * HOUR);
      for (const field of [hour - previous, count, value]) writer.write(field);
      if (min !== undefined && max !== undefined) for (const field of [min, max]) writer.write(field);
      previous = hour;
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
