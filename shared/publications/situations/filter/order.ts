import { byName } from '../../../base/text-order.ts';
import type { Entry, RowWithStatus } from './entry.ts';

export type SortOrder = 'priority' | 'newest' | 'start' | 'road';

/** Lower for what comes first. */
type Rank = (entry: Entry) => number;

function byRoad(entries: readonly Entry[]): Rank {
  const roads = [...new Set(entries.map(({ road }) => road))].filter((road) => road !== undefined).sort(byName);
  const ranks = new Map<string | undefined, number>(roads.map((road, rank) => [road, rank]));
  return ({ road }) => ranks.get(road) ?? roads.length;
}

const RANKS: Record<SortOrder, (entries: readonly Entry[]) => Rank> = {
  priority: () => (entry) => -entry.priority,
  newest: () => () => 0,
  start: () => (entry) => entry.start,
  road: byRoad,
};

/** The indices of the entries, in an order. Among equals the latest change comes first. */
export function sortedIndices(entries: readonly Entry[], order: SortOrder): number[] {
  const rankOf = RANKS[order](entries);
  // Side by side in memory, they compare several times as fast as in the entries.
  const [ranks, times] = [new Float64Array(entries.length), new Float64Array(entries.length)];
  const indices = entries.map((entry, index) => {
    ranks[index] = rankOf(entry);
    times[index] = entry.changedAt;
    return index;
  });
  return indices.sort((a, b) => {
    if (ranks[a] !== ranks[b]) return (ranks[a] as number) < (ranks[b] as number) ? -1 : 1;
    return Number((times[b] as number) > (times[a] as number)) - Number((times[b] as number) < (times[a] as number));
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
