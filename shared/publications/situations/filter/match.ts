import { plainRoad } from '../../../locations/road-name.ts';
import { zoneTest } from '../../../locations/zone.ts';
import type { Entry } from './entry.ts';
import { type Area, FACETS, type Facet, type Filter } from './filter.ts';
import { searchFor } from './search.ts';

const FACET_VALUES: Record<Facet, (entry: Entry) => string | undefined> = {
  supplier: ({ supplierId }) => supplierId,
  kind: ({ kind }) => kind,
  severity: ({ severity }) => severity,
  status: ({ status }) => status,
  srti: ({ srti }) => srti,
  road: ({ road }) => road,
  position: ({ placed }) => (placed ? 'placed' : 'unplaced'),
};

/** Whether a record's symbol lies in an area, or the box around its shape meets it. */
export function touching([west, south, east, north]: Area): (entry: Entry) => boolean {
  return ({ longitude, latitude, span, row }) => {
    if (longitude >= west && longitude <= east && latitude >= south && latitude <= north) return true;
    const bounds = span > 0 && row.summary.bounds;
    return !!bounds && bounds[0] <= east && bounds[2] >= west && bounds[1] <= north && bounds[3] >= south;
  };
}

/** The one test behind the list, the map, the alerts and the exports. */
export function matcherOf(filter: Filter): (entry: Entry) => boolean {
  const tests = FACETS.filter((facet) => filter[facet].length > 0).map((facet) => {
    const chosen = new Set<string | undefined>(facet === 'road' ? filter.road.map(plainRoad) : filter[facet]);
    const read = FACET_VALUES[facet];
    const isChosen = (value: string | undefined): boolean => chosen.has(value);
    if (facet === 'kind')
      return ({ kind, alsoKinds }: Entry): boolean => chosen.has(kind) || !!alsoKinds?.some(isChosen);
    return (entry: Entry): boolean => chosen.has(read(entry));
  });
  if (filter.area) tests.push(touching(filter.area));
  if (filter.zone) {
    const meets = zoneTest(filter.zone);
    tests.push(({ row: { summary } }) => !!summary.anchor && meets(summary.anchor, summary.bounds));
  }
  tests.push(...searchFor(filter.text));
  return (entry) => {
    for (const test of tests) if (!test(entry)) return false;
    return true;
  };
}

/** For each value of a facet, how many records have it and pass the rest of the filter. */
export function countFacet(entries: readonly Entry[], filter: Filter, facet: Facet): Map<string, number> {
  const matches = matcherOf({ ...filter, [facet]: [] });
  const read = FACET_VALUES[facet];
  const counts = new Map<string, number>();
  const count = (value: string): void => void counts.set(value, (counts.get(value) ?? 0) + 1);
  for (const entry of entries) {
    const value = read(entry);
    if (value === undefined || !matches(entry)) continue;
    count(value);
    if (facet === 'kind') entry.alsoKinds?.forEach(count);
  }
  return counts;
}
