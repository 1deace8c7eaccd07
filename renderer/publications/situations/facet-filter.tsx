import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import { byName } from '../../../shared/base/text-order.ts';
import { containsFolded } from '../../../shared/base/text-search.ts';
import { routeTo } from '../../../shared/contract/route.ts';
import { plainRoad } from '../../../shared/locations/road-name.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import {
  DEFAULT_FILTER,
  type Facet,
  type Filter,
  includesEnded,
} from '../../../shared/publications/situations/filter/filter.ts';
import { countFacet } from '../../../shared/publications/situations/filter/match.ts';
import { Checkbox, SearchInput } from '../../ui/fields.tsx';
import { FilterPopover } from '../../ui/filter-popover.tsx';
import { formatCount, plural } from '../../ui/format.ts';
import { changeFilter } from './view-model.ts';

const MAX_LISTED = 100;

interface FacetProps {
  facet: Facet;
  label: string;
  /** The values in their order, with their names. Without it they are those that the records have. */
  names?: Record<string, string>;
  symbolOf?(value: string): ReactNode;
  filter: Filter;
  entries: readonly Entry[];
}

const isRoadFound = (road: string, search: string): boolean =>
  containsFolded(road, search) || containsFolded(road, plainRoad(search).replace(/(?<=\p{L})[\s-]*0*$/u, ''));

function UnnamedRoads({ entries }: Pick<FacetProps, 'entries'>): ReactElement | null {
  const unnamed = useMemo(() => entries.filter(({ road }) => !road).length, [entries]);
  if (unnamed === 0) return null;
  return (
    <p className="muted small facet-note">
      <strong>
        {unnamed === entries.length
          ? 'No record names a road.'
          : `No road is named in ${formatCount(unnamed)} of ${plural(entries.length, 'record')}.`}
      </strong>{' '}
      Where a feed gives ALERT-C codes, its <a href={routeTo('settings', { section: 'locations' })}>location table</a>{' '}
      names the roads. Or draw a corridor under Place.
    </p>
  );
}

export function FacetOptions({ facet, label, names, symbolOf, filter, entries }: FacetProps): ReactElement {
  const [search, setSearch] = useState('');
  // Ticking one of these boxes changes none of their counts.
  const rest = JSON.stringify({ ...filter, [facet]: [] });
  const counts = useMemo(() => countFacet(entries, JSON.parse(rest), facet), [entries, rest, facet]);
  const chosen: string[] = facet === 'road' ? filter.road.map(plainRoad) : filter[facet];
  const values = [...new Set([...Object.keys(names ?? {}), ...chosen, ...counts.keys()])];
  const found = names ? values : values.filter((value) => isRoadFound(value, search)).sort(byName);
  // Records that are over are not read until they are asked for, so their number is not known.
  const isCounted = (value: string): boolean =>
    facet !== 'status' || includesEnded(filter) || !['ended', 'cancelled'].includes(value);
  return (
    <fieldset className="facet-options" aria-label={label}>
      {!names && values.length > 0 && (
        <SearchInput label={`Find a ${label.toLowerCase()}`} value={search} onChange={setSearch} />
      )}
      {found.slice(0, MAX_LISTED).map((value) => (
        <Checkbox
          key={value}
          checked={chosen.includes(value)}
          onChange={(on) =>
            changeFilter({ [facet]: on ? [...chosen, value] : chosen.filter((other) => other !== value) })
          }
          label={
            <span className="row">
              {symbolOf?.(value)}
              <span className="truncate fill">{names ? (names[value] ?? 'Removed') : value}</span>
              <span className="muted small numeric">{isCounted(value) && formatCount(counts.get(value) ?? 0)}</span>
            </span>
          }
        />
      ))}
      {found.length === 0 && values.length > 0 && <p className="muted">None found.</p>}
      {found.length > MAX_LISTED && (
        <p className="muted small">Type to find the other {formatCount(found.length - MAX_LISTED)}.</p>
      )}
      {facet === 'road' && <UnnamedRoads entries={entries} />}
    </fieldset>
  );
}

export function FacetFilter(props: FacetProps): ReactElement {
  const { facet, label, names, filter } = props;
  const chosen: string[] = filter[facet];
  const isUsual = chosen.toSorted().join() === DEFAULT_FILTER[facet].toSorted().join();
  const [first = ''] = chosen;
  const choice = chosen.length === 1 ? (names?.[first] ?? first) : chosen.length || 'any';
  const selectAll = {
    children: 'Select all',
    disabled: !names,
    onClick: () => changeFilter({ [facet]: Object.keys(names ?? {}) }),
  };
  return (
    <FilterPopover
      label={label}
      choice={isUsual ? undefined : `${choice}`}
      action={selectAll}
      onReset={() => changeFilter({ [facet]: DEFAULT_FILTER[facet] })}
    >
      <FacetOptions {...props} />
    </FilterPopover>
  );
}
