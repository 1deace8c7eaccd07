import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Loaded } from '../../ui/states.tsx';
import { TrialResult, testAddresses } from './trial-result.tsx';

export function TrialDialog({ supplier, onClose }: { supplier: Supplier; onClose(): void }): ReactElement {
  const query = useQuery({
    queryKey: ['trial', supplier.id],
    queryFn: ({ signal }) => testAddresses(supplier, signal),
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
      <Loaded query={query}>{(trials) => <TrialResult trials={trials} />}</Loaded>
    </Dialog>
  );
}
