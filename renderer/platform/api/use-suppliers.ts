import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { isRecorded } from '../../../shared/model/recording.ts';
import { api, unwrap } from './client.ts';

export const suppliersQuery = {
  queryKey: ['suppliers'],
  queryFn: (): Promise<SupplierOverview[]> => unwrap(api.suppliers.$get()),
};

/** Every supplier with its state, by name, kept current. Those of recordings are among them. */
export function useSuppliers(): UseQueryResult<SupplierOverview[]> {
  return useQuery(suppliersQuery);
}

const liveOnes = (all: SupplierOverview[]): SupplierOverview[] => all.filter(({ supplier }) => !isRecorded(supplier));

export function useLiveSuppliers(): UseQueryResult<SupplierOverview[]> {
  return useQuery({ ...suppliersQuery, select: liveOnes });
}
