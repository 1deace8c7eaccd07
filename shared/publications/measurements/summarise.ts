import type { ItemRow, ItemValue } from '../../model/item.ts';
import { ALL_LANES, ALL_VEHICLES } from './channel.ts';

type Known = ItemValue & { value: number };

const isKnown = (value: ItemValue): value is Known => typeof value.value === 'number';
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The known values that count each vehicle once: a lane's total where it has one, and else its classes. */
function disjoint(values: ItemValue[]): Known[] {
  const known = values.filter(isKnown);
  const whole = known.filter(({ lane }) => lane === ALL_LANES);
  const lanes = Map.groupBy(whole.length ? whole : known, ({ lane }) => lane);
  return [...lanes.values()].flatMap((ofLane) => {
    const totals = ofLane.filter(({ vehicles }) => vehicles === ALL_VEHICLES);
    return totals.length ? totals : ofLane;
  });
}

function totalFlow(flows: ItemValue[]): number | null {
  const parts = disjoint(flows);
  if (parts.length === 0) return null;
  const numbers = parts.map(({ value }) => value);
  // Without the table, a total cannot be told from its parts. The greatest at least counts nothing twice.
  const areKnownApart = parts.every(({ lane, vehicles }) => lane ?? vehicles);
  return areKnownApart ? sum(numbers) : numbers.reduce((most, number) => Math.max(most, number));
}

const channelOf = ({ lane, vehicles }: ItemValue): string => `${lane} ${vehicles}`;

/** Weighted by the flows where each value has one. Channels that repeat without naming their lanes pair up in order. */
function mean(values: ItemValue[], flows: ItemValue[]): number | null {
  const parts = disjoint(values);
  if (parts.length < 2) return parts[0]?.value ?? null;
  const [own, others] = [Map.groupBy(values, channelOf), Map.groupBy(flows, channelOf)];
  const flowOf = (part: Known): number => {
    const flow = others.get(channelOf(part))?.[own.get(channelOf(part))?.indexOf(part) ?? 0];
    return flow && isKnown(flow) ? flow.value : Number.NaN;
  };
  const stated = flows.length ? parts.map(flowOf) : [];
  const weights = sum(stated) > 0 ? stated : parts.map(() => 1);
  return Math.round((10 * sum(parts.map(({ value }, at) => value * (weights[at] as number)))) / sum(weights)) / 10;
}

export function summarise(values: ItemValue[]): ItemRow['summary'] {
  const byQuantity = Map.groupBy(values, ({ quantity }) => quantity);
  const summary: ItemRow['summary'] = {};
  for (const [quantity, all] of byQuantity) {
    if (all.length === 1) summary[quantity] = all[0]?.value ?? null;
    else if (quantity === 'flow') summary[quantity] = totalFlow(all);
    else if (quantity === 'speed') summary[quantity] = mean(all, byQuantity.get('flow') ?? []);
    else if (quantity === 'occupancy') summary[quantity] = mean(all, []);
    else summary[quantity] = (disjoint(all)[0] ?? all.find(({ value }) => value !== null))?.value ?? null;
  }
  return summary;
}
