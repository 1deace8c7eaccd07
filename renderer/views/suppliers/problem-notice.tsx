import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { formatDateTime } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';

/** Why a supplier is failing or in doubt, and what to do about it. */
export function ProblemNotice({ overview }: { overview: SupplierOverview }): ReactElement {
  const { supplier, health, problem, remedy, doubts, acceptedDoubts } = overview;
  const accept = useMutation({
    mutationFn: () => unwrap(api.suppliers[':id']['in-sync'].$post({ param: { id: supplier.id } })),
  });
  const hasFailure = problem !== null && problem !== doubts[0]?.message;
  // A polled supplier gets back in sync only by a poll.
  const acceptable = doubts.filter(
    ({ cause, address }) => cause !== 'out-of-sync' || (supplier.source.kind === 'push' && !address),
  );
  const label = acceptable.every(({ cause }) => cause === 'out-of-sync') ? 'Mark as in sync' : 'Accept as it is';
  const action = { children: label, busy: accept.isPending, onClick: () => accept.mutate() };
  return (
    <>
      {hasFailure && (
        <Notice banner tone={health === 'failing' ? 'error' : 'warning'}>
          <strong>{problem}</strong> {remedy}
        </Notice>
      )}
      {doubts.map((doubt) => (
        <Notice key={doubt.id} banner tone="warning" action={doubt === acceptable[0] ? action : undefined}>
          <strong>{doubt.message}</strong> Its records may be stale since {formatDateTime(doubt.since)}. {doubt.remedy}
        </Notice>
      ))}
      {acceptedDoubts.map(({ id, message }) => (
        <Notice key={id} banner>
          <strong>Accepted:</strong> {message}
        </Notice>
      ))}
    </>
  );
}
