import type { Time } from '../base/time.ts';
import type { ChannelValues, ItemValue } from '../model/item.ts';

/** As lists for each channel, a day of a large site is a tenth as long in JSON. */
export function byChannel(series: (ItemValue & { time: Time })[]): ChannelValues[] {
  const byIndex = new Map<number | undefined, ChannelValues[]>();
  for (const { index, lane, vehicles, time, value } of series) {
    let channel = byIndex.get(index)?.find((one) => one.lane === lane && one.vehicles === vehicles);
    if (!channel) {
      channel = { index, lane, vehicles, times: [], values: [] };
      byIndex.set(index, [...(byIndex.get(index) ?? []), channel]);
    }
    channel.times.push(time);
    channel.values.push(value);
  }
  return [...byIndex.values()].flat();
}
