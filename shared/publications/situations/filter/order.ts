import { byName } from '../../../base/text-order.ts';
import type { Entry, RowWithStatus } from './entry.ts';

export type SortOrder = 'priority' | 'newest' | 'start' | 'road';

type Comparison = (a: Entry, b: Entry) => number;

function byRoad(entries: readonly Entry[]): Comparison {
  const roads = [...new Set(entries.map(({ road }) => road))].filter((road) => road !== undefined).sort(byName);
  const ranks = new Map<string | undefined, number>(roads.map((road, rank) => [road, rank]));
  return (a, b) => (ranks.get(a.road) ?? roads.length) - (ranks.get(b.road) ?? roads.length);
}

const COMPARISONS: Record<SortOrder, (entries: readonly Entry[]) => Comparison> = {
  priority: () => (a, b) => b.priority - a.priority,
  newest: () => () => 0,
  start: () => (a, b) => a.start - b.start,
  road: byRoad,
};

/** The indices of the entries, in an order. Among equals the latest change comes first. */
export function sortedIndices(entries: readonly Entry[], order: SortOrder): number[] {
  const compare = COMPARISONS[order](entries);
  return entries
    .map((_, index) => index)
    .sort((first, second) => {
      const a = entries[first] as Entry;
      const b = entries[second] as Entry;
      return compare(a, b) || Math.sign(b.changedAt - a.changedAt);
    });
}

export const sortEntries = (entries: readonly Entry[], order: SortOrder): Entry[] =>
  sortedIndices(entries, order).map((index) => entries[index] as Entry);

export const inSameSituation = ({ row: a }: RowWithStatus, { row: b }: RowWithStatus): boolean =>
  a.summary.situationId === b.summary.situationId && a.supplierId === b.supplierId;

/** Groups records by situation, in order of first appearance, each group led by its highest `priorityInSituation`. */
export function groupBySituation(entries: readonly Entry[]): { grouped: Entry[]; situations: number } {
  const numbers = entries.map(({ situation }) => situation);
  const sizes = new Int32Array(numbers.reduce((most, number) => Math.max(most, number), 0) + 1);
  for (const number of numbers) sizes[number] = (sizes[number] as number) + 1;
  const nextPlaces = new Int32Array(sizes.length);
  const grouped = entries.slice();
  const heads = new Int32Array(sizes.length);
  let taken = 0;
  let situations = 0;
  numbers.forEach((number, index) => {
    let place = nextPlaces[number] as number;
    if (place === 0) {
      place = taken;
      heads[number] = place;
      taken += sizes[number] as number;
      situations++;
    }
    const entry = entries[index] as Entry;
    const head = heads[number] as number;
    const leads = place > head && entry.priorityInSituation > (grouped[head] as Entry).priorityInSituation;
    if (leads) grouped.copyWithin(head + 1, head, place);
    grouped[leads ? head : place] = entry;
    nextPlaces[number] = place + 1;
  });
  return { grouped, situations };
}
