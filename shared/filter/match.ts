import type { RecordRow, RecordSummary, Status } from '../model/record.ts';
import { type Area, FACETS, type Facet, type Filter } from './filter.ts';
import { searchFor } from './search.ts';

/** A record with its status at some moment. */
export interface Entry {
  row: RecordRow;
  status: Status;
}

const FACET_VALUES: Record<Facet, (entry: Entry) => string | undefined> = {
  supplier: ({ row }) => row.supplierId,
  kind: ({ row }) => row.summary.kind,
  severity: ({ row }) => row.summary.severity,
  status: ({ status }) => status,
  srti: ({ row }) => row.summary.srti,
  road: ({ row }) => row.summary.road,
  position: ({ row }) => (row.summary.anchor ? 'placed' : 'unplaced'),
};

/** Whether the box around a record meets the area. */
export function touches({ anchor, bounds }: RecordSummary, [west, south, east, north]: Area): boolean {
  if (bounds) return bounds[0] <= east && bounds[2] >= west && bounds[1] <= north && bounds[3] >= south;
  return !!anchor && anchor[0] >= west && anchor[0] <= east && anchor[1] >= south && anchor[1] <= north;
}

/** The one test behind the list, the map, the alerts and the exports. */
export function matcherOf(filter: Filter): (entry: Entry) => boolean {
  const tests = FACETS.filter((facet) => filter[facet].length > 0).map((facet) => {
    const [chosen, read] = [new Set<string | undefined>(filter[facet]), FACET_VALUES[facet]];
    return (entry: Entry): boolean => chosen.has(read(entry));
  });
  const { area } = filter;
  const search = searchFor(filter.text);
  return (entry) =>
    tests.every((test) => test(entry)) && (!area || touches(entry.row.summary, area)) && search(entry.row.summary);
}

/** For each value of a facet, how many records have it and pass the rest of the filter. */
export function countFacet(entries: readonly Entry[], filter: Filter, facet: Facet): Map<string, number> {
  const matches = matcherOf({ ...filter, [facet]: [] });
  const counts = new Map<string, number>();
  for (const entry of entries) {
    const value = FACET_VALUES[facet](entry);
    if (value !== undefined && matches(entry)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return counts;
}
