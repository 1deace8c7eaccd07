import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { api, unwrap } from './client.ts';

/** Every supplier with its state, by name, kept current. */
export function useSuppliers(): UseQueryResult<SupplierOverview[]> {
  return useQuery({ queryKey: ['suppliers'], queryFn: () => unwrap(api.suppliers.$get()) });
}
