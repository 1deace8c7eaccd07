import { keepPreviousData, type UseQueryOptions, useQuery } from '@tanstack/react-query';
import type { InferRequestType } from 'hono/client';
import { useState } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import { api, checked, queryClient } from '../../platform/api/client.ts';
import { recordsGeneration } from '../../platform/api/events.ts';
import { readRows } from '../../platform/api/read-rows.ts';
import { useCell } from '../../platform/cell.ts';

interface RowSet {
  /** In the order of their revisions. */
  rows: RecordRow[];
  /** The revision up to which the rows are complete. */
  cursor: number;
  generation: number;
}

interface Rows {
  /** Undefined until loaded. */
  rows: RecordRow[] | undefined;
  /** The rows are still those of an earlier request. */
  busy: boolean;
  error: Error | null;
  refetch(): void;
}

async function fetchRows(query: InferRequestType<typeof api.records.$get>['query']): Promise<RowSet> {
  const generation = recordsGeneration.get();
  const response = await checked(api.records.$get({ query }));
  return { rows: await readRows(response), cursor: Number(response.headers.get('records-cursor')), generation };
}

async function updatedRows(held: RowSet | undefined, withEnded: boolean): Promise<RowSet> {
  if (held?.generation !== recordsGeneration.get()) return fetchRows({ liveOnly: String(!withEnded) });
  const news = await fetchRows({ after: String(held.cursor) });
  if (news.rows.length === 0) return held;
  const changed = new Map(news.rows.map((row) => [row.key, row]));
  const added = [...changed.values()].filter(({ state }) => withEnded || state === 'live');
  return { ...news, rows: held.rows.filter(({ key }) => !changed.has(key)).concat(added) };
}

const liveQuery = (withEnded: boolean): UseQueryOptions<RowSet> => ({
  queryKey: ['records', 'rows', withEnded],
  queryFn: ({ queryKey }) => updatedRows(queryClient.getQueryData<RowSet>(queryKey), withEnded),
  // A month of ended records is too much to keep once nobody looks at them.
  gcTime: withEnded ? 0 : Number.POSITIVE_INFINITY,
  structuralSharing: false,
});

/** Lets the service send the records while the window is still being built. */
export const prefetchRows = (): void => void queryClient.prefetchQuery(liveQuery(false));

/** All current records. They are read once, and then only their changes. */
export function useLiveRows(withEnded: boolean): Rows {
  const { data, error, isPlaceholderData, refetch } = useQuery({
    ...liveQuery(withEnded),
    placeholderData: keepPreviousData,
  });
  return { rows: data?.rows, busy: isPlaceholderData, error, refetch };
}

/** Most records of a past moment are still current, so only the versions replaced since are fetched. */
async function rowsAsOf(moment: Time, withEnded: boolean): Promise<RecordRow[]> {
  const live = await queryClient.fetchQuery(liveQuery(withEnded));
  const { rows } = await fetchRows({ asOf: String(moment), liveOnly: String(!withEnded), replacedOnly: 'true' });
  const replaced = new Set(rows.map(({ key }) => key));
  const unchanged = live.rows.filter(({ key, since }) => since <= moment && !replaced.has(key));
  return unchanged.concat(rows).sort((a, b) => a.revision - b.revision);
}

/** What had been received by a moment. While the timeline is dragged, one request at a time follows it. */
export function usePastRows(moment: Time | undefined, withEnded: boolean): Rows {
  const [asked, setAsked] = useState(moment);
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ['past-rows', asked, withEnded, useCell(recordsGeneration)],
    queryFn: () => rowsAsOf(asked as Time, withEnded),
    enabled: asked !== undefined,
    placeholderData: (previous) => (asked === undefined ? undefined : previous),
    structuralSharing: false,
    gcTime: 0,
  });
  if (asked !== moment && !isFetching) setAsked(moment);
  return { rows: data, busy: isFetching, error, refetch };
}
