import type { Time } from '../../shared/base/time.ts';
import type { ItemValue } from '../../shared/model/item.ts';
import type { Status } from '../../shared/publications/layer.ts';
import { ValueReader, ValueWriter } from '../platform/bytes/packed-values.ts';

/**
 * One item's measurements, as plain JSON. The layout is all that the next delivery will say again: the item's identity
 * and place, and the channel of each value. The values are packed, in base64.
 */
export type PackedSample = [layout: string, time: Time | null, values: string];

export interface Layout {
  item: Pick<Status, 'layer' | 'id' | 'key' | 'index' | 'version' | 'table' | 'name' | 'place'>;
  channels: Omit<ItemValue, 'value' | 'time'>[];
}

type ChannelForm = number | null | [index: number | null, lane: string | null, vehicles: string | null];
type Rest = Partial<Omit<Layout['item'], 'layer' | 'id' | 'version' | 'table'>>;
/** A quantity's name holds for the channels after it. */
type LayoutForm = [
  layer: string,
  id: string,
  version: string | null,
  table: string | null,
  Rest,
  ...(string | ChannelForm)[],
];

const writer = new ValueWriter();

export function packSample({ layer, id, key, index, version, table, name, place, time, values }: Status): PackedSample {
  const rest = { key: key === id ? undefined : key, index, name, place };
  const layout: LayoutForm = [layer, id, version ?? null, table ?? null, rest];
  let quantity: string | undefined;
  writer.length = 0;
  for (const value of values) {
    if (value.quantity !== quantity) layout.push(value.quantity);
    quantity = value.quantity;
    const { index = null, lane = null, vehicles = null } = value;
    layout.push(lane === null && vehicles === null ? index : [index, lane, vehicles]);
    if (value.time !== undefined && value.time !== time) {
      writer.mark();
      writer.write((time ?? 0) - value.time);
      writer.write(Number(time !== undefined));
    }
    writer.write(value.value);
  }
  return [JSON.stringify(layout), time ?? null, writer.base64()];
}

/** How every layout of a layer, or of one id in it, starts. */
export const layoutPrefix = (layer: string, id?: string): string =>
  `${JSON.stringify(id === undefined ? [layer] : [layer, id]).slice(0, -1)},`;

export function parseLayout(text: string): Layout {
  const [layer, id, version, table, rest, ...forms]: LayoutForm = JSON.parse(text);
  const item: Layout['item'] = { layer, id, key: id, ...rest };
  if (version !== null) item.version = version;
  if (table !== null) item.table = table;
  const channels: Layout['channels'] = [];
  let quantity = '';
  for (const form of forms) {
    if (typeof form === 'string') {
      quantity = form;
      continue;
    }
    const [index, lane, vehicles] = Array.isArray(form) ? form : [form, null, null];
    const channel: Layout['channels'][number] = { quantity };
    if (index !== null) channel.index = index;
    if (lane !== null) channel.lane = lane;
    if (vehicles !== null) channel.vehicles = vehicles;
    channels.push(channel);
  }
  return { item, channels };
}

/** Calls back for each value from `start` to `end`, with the number of its channel. `time` is the sample's. */
export function forEachValue(
  { bytes, start, end, time }: { bytes: Buffer; start: number; end: number; time: Time },
  visit: (channel: number, value: ItemValue['value'], time: Time) => void,
): void {
  const reader = new ValueReader(bytes, start);
  for (let channel = 0; reader.at < end; channel++) {
    let own = time;
    if (reader.takeMark()) {
      const before = reader.number();
      own = (reader.number() ? time : 0) - before;
    }
    visit(channel, reader.read(), own);
  }
}
