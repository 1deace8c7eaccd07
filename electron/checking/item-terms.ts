import type { ItemValue } from '../../shared/model/item.ts';
import type { ItemTerms } from '../../shared/publications/items/terms.ts';
import { type Description, hasOwnPlace, type Status } from '../../shared/publications/layer.ts';
import { LAYERS } from '../../shared/publications/registry.ts';
import { RULES } from '../../shared/rules/registry.ts';

const COMPARED = new Set(RULES.flatMap(({ compares = [] }) => compares));
const STEADY_FOR = new Map(LAYERS.map(({ name, steadyFor }) => [name, steadyFor]));

function totalsOf(values: ItemValue[]): ItemTerms['totals'] {
  let totals: ItemTerms['totals'];
  for (const { quantity, value } of values) {
    if (typeof value !== 'number' || !COMPARED.has(quantity)) continue;
    totals ??= {};
    totals[quantity] ??= value;
  }
  return totals;
}

/** Zeros say nothing: an empty road stays empty for hours. */
function readingOf({ layer, values }: Status): ItemTerms['reading'] {
  const limits = STEADY_FOR.get(layer);
  let [hash, steadyFor] = [0, Number.POSITIVE_INFINITY];
  for (const { quantity, value } of limits ? values : []) {
    const limit = limits?.[quantity];
    if (limit === undefined) continue;
    hash = (Math.imul(hash, 0x01000193) + Math.round(Number(value) * 1000) + 1) | 0;
    if (value) steadyFor = Math.min(steadyFor, limit);
  }
  return Number.isFinite(steadyFor) ? [hash, steadyFor] : undefined;
}

function indexesOf(channels: { index?: number }[] = []): number[] | undefined {
  const indexes: number[] = [];
  for (const { index } of channels) if (index !== undefined) indexes.push(index);
  return indexes.length ? indexes : undefined;
}

export const termsOfRow = ({ version, channels, values, needsValues }: Description): ItemTerms => ({
  version,
  needsValues,
  indexes: indexesOf(channels),
  totals: totalsOf(values),
});

export const termsOfStatus = (status: Status): ItemTerms => ({
  version: status.version,
  table: status.table,
  time: status.time,
  indexes: indexesOf(status.values),
  totals: totalsOf(status.values),
  hasPlace: hasOwnPlace(status) || undefined,
  reading: readingOf(status),
});

/** Tells apart the entries that give one site different quantities. */
export const kindOfSample = ({ values: [first] }: Status): string =>
  `${first?.quantity} ${first?.index} ${first?.lane} ${first?.vehicles} ${first?.time}`;
