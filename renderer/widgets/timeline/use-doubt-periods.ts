import { useQuery } from '@tanstack/react-query';
import type { Time } from '../../../shared/base/time.ts';
import type { DoubtPeriod } from '../../../shared/model/doubt.ts';
import { api, unwrap } from '../../platform/api/client.ts';

export const covers = ({ from, to }: DoubtPeriod, at: Time): boolean => from <= at && (to === null || at < to);

/** When each supplier's records were in doubt, kept current. */
export function useDoubtPeriods(): DoubtPeriod[] {
  const queryFn = (): Promise<DoubtPeriod[]> => unwrap(api.health['doubt-periods'].$get());
  return useQuery({ queryKey: ['suppliers', 'doubt-periods'], queryFn }).data ?? [];
}
