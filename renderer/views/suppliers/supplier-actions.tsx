import { useMutation } from '@tanstack/react-query';
import { Pause, Pencil, Play, RefreshCw, Send, Stethoscope, Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { pulledAddresses } from '../../../shared/contract/suppliers/addresses.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { navigate } from '../../platform/navigation.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { plural } from '../../ui/format.ts';
import { SupplierForm } from './form/supplier-form.tsx';
import { TrialDialog } from './trial-dialog.tsx';

export function SupplierActions({
  overview: { supplier, polling, liveRecords },
}: {
  overview: SupplierOverview;
}): ReactElement {
  const [dialog, setDialog] = useState<'edit' | 'test'>();
  const { name, source, paused } = supplier;
  const route = api.suppliers[':id'];
  const param = { id: supplier.id };
  const poll = useMutation({ mutationFn: () => unwrap(route.poll.$post({ param })) });
  const pause = useMutation({ mutationFn: () => unwrap(route.$patch({ param, json: { paused: !paused } })) });
  const remove = useMutation({ mutationFn: () => unwrap(route.$delete({ param })) });
  const hasAddress = pulledAddresses(supplier).length > 0;

  async function askToRemove(): Promise<void> {
    const message = `Its settings, its archived messages, its layers and its ${plural(liveRecords, 'live record')} are deleted for good.`;
    if (await confirm({ title: `Remove ${name}?`, message, action: 'Remove', danger: true })) remove.mutate();
  }

  return (
    <>
      {(hasAddress || source.kind === 'folder') && (
        <Button icon={RefreshCw} busy={polling} onClick={() => poll.mutate()}>
          {source.kind === 'push' && !supplier.addresses?.length ? 'Pull a snapshot' : 'Poll now'}
        </Button>
      )}
      <Button icon={paused ? Play : Pause} onClick={() => pause.mutate()}>
        {paused ? 'Resume' : 'Pause'}
      </Button>
      {hasAddress && (
        <Button icon={Stethoscope} onClick={() => setDialog('test')}>
          Test this supplier
        </Button>
      )}
      <Button icon={Pencil} onClick={() => setDialog('edit')}>
        Edit
      </Button>
      {source.kind !== 'file' && (
        <IconButton
          icon={Send}
          label="Publish its records…"
          onClick={() => navigate('publishing', { add: 1, supplier: supplier.id })}
        />
      )}
      <IconButton icon={Trash2} label="Remove" busy={remove.isPending} onClick={askToRemove} />
      {dialog === 'edit' && <SupplierForm supplier={supplier} onClose={() => setDialog(undefined)} />}
      {dialog === 'test' && <TrialDialog supplier={supplier} onClose={() => setDialog(undefined)} />}
    </>
  );
}
