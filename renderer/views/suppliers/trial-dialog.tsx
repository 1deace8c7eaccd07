import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Loaded } from '../../ui/states.tsx';
import { TrialResult } from './trial-result.tsx';

export function TrialDialog({ supplier, onClose }: { supplier: Supplier; onClose(): void }): ReactElement {
  const query = useQuery({
    queryKey: ['trial', supplier.id],
    queryFn: ({ signal }) => unwrap(api.suppliers.test.$post({ json: supplier }, { init: { signal } })),
    gcTime: 0,
  });
  return (
    <Dialog
      title={`Test of ${supplier.name}`}
      description="Fetches a message, judges it, and checks how the server handles HTTP. Nothing is stored."
      onClose={onClose}
      footer={
        <Button busy={query.isFetching} onClick={() => query.refetch()}>
          Test again
        </Button>
      }
    >
      <Loaded query={query}>{(trial) => <TrialResult trial={trial} />}</Loaded>
    </Dialog>
  );
}
