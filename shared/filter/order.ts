import { SEVERITIES, STATUSES } from '../model/record.ts';
import type { Entry } from './match.ts';

export type Order = 'priority' | 'newest' | 'start' | 'road';

/** Many suppliers state no severity, so an accident or a wrong-way driver must not depend on one to be seen. */
export const isUrgent = ({ row: { summary }, status }: Entry): boolean =>
  status === 'active' &&
  !summary.notReal &&
  (summary.kind === 'accident' || summary.srti === 'c' || summary.srti === 'f');

/** Higher for what an operator should see first: urgent records, then by status, then by severity. */
export function priorityOf(entry: Entry): number {
  const standing = STATUSES.length - STATUSES.indexOf(entry.status) + Number(isUrgent(entry));
  return standing * SEVERITIES.length + SEVERITIES.indexOf(entry.row.summary.severity);
}

const changedAt = ({ row }: Entry): number => row.summary.versionTime ?? row.since;

function roadRanks(entries: readonly Entry[]): (entry: Entry) => number {
  const roads = [...new Set(entries.map(({ row }) => row.summary.road))].filter((road) => road !== undefined);
  roads.sort(new Intl.Collator('en', { numeric: true }).compare);
  const ranks = new Map<string | undefined, number>(roads.map((road, rank) => [road, rank]));
  return ({ row }) => ranks.get(row.summary.road) ?? roads.length;
}

const RANKS: Record<Order, (entries: readonly Entry[]) => (entry: Entry) => number> = {
  priority: () => (entry) => -priorityOf(entry),
  newest: () => () => 0,
  start:
    () =>
    ({ row }) =>
      row.summary.validity.start ?? 0,
  road: roadRanks,
};

/** Within one rank the latest change comes first. */
export function sortEntries(entries: readonly Entry[], order: Order): Entry[] {
  const rankOf = RANKS[order](entries);
  return entries
    .map((entry) => ({ entry, rank: rankOf(entry), time: changedAt(entry), key: entry.row.key }))
    .sort((a, b) => a.rank - b.rank || b.time - a.time || a.key - b.key)
    .map(({ entry }) => entry);
}

export const inSameSituation = ({ row: a }: Entry, { row: b }: Entry): boolean =>
  a.summary.situationId === b.summary.situationId && a.supplierId === b.supplierId;

/** The situations, each where its first record stood. */
export function groupBySituation(entries: readonly Entry[]): Entry[][] {
  const groups: Entry[][] = [];
  const bySupplier = new Map<string, Map<string, Entry[]>>();
  for (const entry of entries) {
    const { supplierId, summary } = entry.row;
    const situations = bySupplier.get(supplierId) ?? new Map<string, Entry[]>();
    if (situations.size === 0) bySupplier.set(supplierId, situations);
    const group = situations.get(summary.situationId);
    if (group) group.push(entry);
    else {
      const opened = [entry];
      situations.set(summary.situationId, opened);
      groups.push(opened);
    }
  }
  return groups;
}
