import { useMutation } from '@tanstack/react-query';
import { Activity, Ellipsis, Inbox, Lock, LockOpen, Pencil, Send, SlidersHorizontal, X } from 'lucide-react';
import { Fragment, type ReactElement, Suspense, useState } from 'react';
import type { Recording } from '../../../shared/model/recording.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { unwrap } from '../../platform/api/client.ts';
import { changeRecording, recordingApi } from '../../platform/api/use-recordings.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { lazyComponent } from '../../platform/lazy-component.ts';
import { navigate } from '../../platform/navigation.ts';
import { IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, Input } from '../../ui/fields.tsx';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../../ui/menu.tsx';

const SupplierForm = lazyComponent(async () => (await import('../suppliers/form/supplier-form.tsx')).SupplierForm);

function RenameDialog({ recording, onClose }: { recording: Recording; onClose(): void }): ReactElement {
  const [name, setName] = useState(recording.name);
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => changeRecording(recording.id, { name }),
    onSuccess: onClose,
    meta: { quiet: true },
  });
  return (
    <Dialog
      size="small"
      title="Rename the recording"
      action={{ children: 'Rename', busy: isPending }}
      onSubmit={mutate}
      onClose={onClose}
    >
      <Field label="Name" error={error?.message}>
        <Input required maxLength={190} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
    </Dialog>
  );
}

export function RecordingMenu({ recording }: { recording: Recording }): ReactElement {
  const { id, name, kept, supplierIds } = recording;
  const [isRenaming, setIsRenaming] = useState(false);
  const [edited, setEdited] = useState<Supplier>();
  const parts = (useSuppliers().data ?? []).filter(({ supplier }) => supplierIds.includes(supplier.id));
  const keep = useMutation({ mutationFn: () => changeRecording(id, { kept: !kept }) });
  const close = useMutation({
    mutationFn: () => unwrap(recordingApi.$delete({ param: { id } })),
    onMutate: () => navigate('recordings'),
  });

  async function askToClose(): Promise<void> {
    const message = 'The viewer’s copy of its messages is deleted for good. Files that you opened stay where they are.';
    if (await confirm({ title: `Close ${name}?`, message, action: 'Close the recording', danger: true }))
      close.mutate();
  }

  return (
    <>
      <Menu trigger={<IconButton icon={Ellipsis} label={`More for ${name}`} busy={close.isPending} />}>
        <MenuItem icon={Pencil} onSelect={() => setIsRenaming(true)}>
          Rename…
        </MenuItem>
        <MenuItem icon={kept ? LockOpen : Lock} onSelect={() => keep.mutate()}>
          {kept ? 'Leave to the clean-up' : 'Keep from the clean-up'}
        </MenuItem>
        <MenuItem icon={Send} onSelect={() => navigate('publishing', { add: 1, recording: recording.id })}>
          Publish…
        </MenuItem>
        <MenuItem icon={X} danger onSelect={askToClose}>
          Close…
        </MenuItem>
        {parts.map(({ supplier }) => (
          <Fragment key={supplier.id}>
            <MenuSeparator />
            {parts.length > 1 && <MenuLabel>{supplier.name}</MenuLabel>}
            <MenuItem icon={Inbox} onSelect={() => navigate('messages', { supplier: supplier.id })}>
              Messages and export
            </MenuItem>
            <MenuItem icon={Activity} onSelect={() => navigate('health', { supplier: supplier.id, tab: 'report' })}>
              Report and charts
            </MenuItem>
            <MenuItem icon={SlidersHorizontal} onSelect={() => setEdited(supplier)}>
              How it is read…
            </MenuItem>
          </Fragment>
        ))}
      </Menu>
      {isRenaming && <RenameDialog recording={recording} onClose={() => setIsRenaming(false)} />}
      <Suspense>{edited && <SupplierForm supplier={edited} onClose={() => setEdited(undefined)} />}</Suspense>
    </>
  );
}
