import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { SchemaSetInfo } from '../../../electron/reference/schemas/loaded-set.ts';
import { api, unwrap } from './client.ts';

export function useSchemaSets(): UseQueryResult<SchemaSetInfo[]> {
  return useQuery({ queryKey: ['schemas', 'sets'], queryFn: () => unwrap(api.schemas.$get()) });
}
