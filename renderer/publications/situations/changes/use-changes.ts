import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { InferResponseType } from 'hono/client';
import type { Filter } from '../../../../shared/publications/situations/filter/filter.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import { createCell } from '../../../platform/cell.ts';

export type ChangeList = InferResponseType<typeof api.changes.$post, 200>;

export const isLogOpen = createCell(false);

/** A long log is asked for less often, so that it takes only this share of the service's time. */
const PACES = { open: { leastMs: 2000, share: 0.1 }, closed: { leastMs: 5000, share: 0.01 } };

/** Asked for by the clock, since time alone clears records. A `limit` of 0 only counts. */
export function useChanges(
  json: { filter: Filter; hours?: number; limit?: number },
  enabled: boolean = true,
): UseQueryResult<ChangeList> {
  const { leastMs, share } = PACES[json.limit === 0 ? 'closed' : 'open'];
  return useQuery({
    queryKey: ['changes', json],
    async queryFn({ signal }) {
      const start = performance.now();
      const list = await unwrap(api.changes.$post({ json }, { init: { signal } }));
      return { ...list, tookMs: performance.now() - start };
    },
    refetchInterval: ({ state }) => Math.min(60_000, Math.max(leastMs, (state.data?.tookMs ?? 0) / share)),
    placeholderData: keepPreviousData,
    gcTime: 0,
    enabled,
  });
}
