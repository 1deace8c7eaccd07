import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { Finding } from '../../../shared/model/finding.ts';
import { api, unwrap } from '../../platform/api/client.ts';

/** The XML and the findings of one version of a record. They follow `messages`, because those can be validated again. */
export function useRevision(
  revision: number,
): UseQueryResult<{ xml: { record: string; situation: string }; findings: Finding[] }> {
  return useQuery({
    queryKey: ['messages', 'revision', revision],
    queryFn: () => unwrap(api.records.revisions[':revision'].$get({ param: { revision: String(revision) } })),
    gcTime: 10_000,
  });
}
