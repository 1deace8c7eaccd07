import { keepPreviousData, type UseQueryOptions, type UseQueryResult, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import type { ItemRow, LayerHolding } from '../../../shared/model/item.ts';
import { api, checked, queryClient, unwrap } from '../../platform/api/client.ts';
import { readRows } from '../../platform/api/read-rows.ts';
import { type Place, placesOf } from './entries.ts';
import type { LayerStyle } from './style.ts';

export const layerApi = api.layers[':layer'];

const fetchHoldings = (asOf?: Time): Promise<LayerHolding[]> =>
  unwrap(api.layers.$get({ query: { asOf: asOf?.toString() } }));

export const useHoldings = (): LayerHolding[] | undefined =>
  useQuery({ queryKey: ['items', 'holdings'], queryFn: () => fetchHoldings() }).data;

/** One supplier's share of a layer. */
export interface Share {
  holding: LayerHolding;
  places: Place[];
}

/** Fetches again only the rows of suppliers whose revision has changed. */
async function updatedShares(
  { layer, groupNoun }: LayerStyle,
  asOf: Time | undefined,
  held?: Share[],
  known?: LayerHolding[],
): Promise<Share[]> {
  const holdings = (known ?? (await fetchHoldings(asOf))).filter((holding) => holding.layer === layer.name);
  const shares = await Promise.all(
    holdings.map(async (holding) => {
      const { supplierId, revision } = holding;
      const same = held?.find(({ holding }) => holding.supplierId === supplierId && holding.revision === revision);
      if (same) return same;
      const query = { supplier: supplierId, asOf: asOf?.toString() };
      const rows = await readRows<ItemRow>(await checked(layerApi.rows.$get({ param: { layer: layer.name }, query })));
      return { holding, places: placesOf(rows, !!groupNoun) };
    }),
  );
  return held?.length === shares.length && shares.every((share, index) => share === held[index]) ? held : shares;
}

const sharesQuery = (style: LayerStyle, asOf?: Time): UseQueryOptions<Share[]> => ({
  queryKey: ['items', 'rows', style.layer.name, asOf],
  queryFn: ({ queryKey }) => updatedShares(style, asOf, queryClient.getQueryData(queryKey)),
  structuralSharing: false,
  ...(asOf !== undefined && { gcTime: 0 }),
});

/** Resolves once the rows are asked for, so that the service sends them while the window is being built. */
export async function prefetchShares(style: LayerStyle): Promise<void> {
  // Used once: a refetch has to ask anew.
  const first = [await fetchHoldings().catch(() => undefined)];
  void queryClient.prefetchQuery({
    ...sharesQuery(style),
    queryFn: () => updatedShares(style, undefined, undefined, first.pop()),
  });
}

/** A layer as it is, or as it had been received by a moment. While the timeline is dragged, one request at a time follows it. */
export function useShares(
  style: LayerStyle,
  asOf: Time | undefined,
  enabled: boolean,
): Pick<UseQueryResult<Share[]>, 'data' | 'error' | 'refetch'> & { busy: boolean } {
  const [asked, setAsked] = useState(asOf);
  const { data, error, refetch, isFetching, isPlaceholderData } = useQuery({
    ...sharesQuery(style, asked),
    enabled,
    placeholderData: keepPreviousData,
  });
  if (asked !== asOf && !isFetching) setAsked(asOf);
  return { data: enabled ? data : undefined, error, refetch, busy: isPlaceholderData || asked !== asOf };
}
