import { useMutation } from '@tanstack/react-query';
import { Film } from 'lucide-react';
import { type ComponentProps, type ReactElement, useState } from 'react';
import { HOUR, MINUTE } from '../../../shared/base/time.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useLiveSuppliers } from '../../platform/api/use-suppliers.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, Input, Select } from '../../ui/fields.tsx';
import { asLocalInput, formatClock, formatDay, plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { toast } from '../../ui/toast.tsx';
import { showRecording } from '../../widgets/open-files.ts';

interface SavePeriodDialogProps {
  suppliers: { value: string; label: string }[];
  onClose(): void;
}

function SavePeriodDialog({ suppliers, onClose }: SavePeriodDialogProps): ReactElement {
  const [draft, setDraft] = useState({
    supplierId: suppliers[0]?.value ?? '',
    from: asLocalInput(Date.now() - HOUR),
    to: asLocalInput(Date.now()),
    name: '',
  });
  const { supplierId } = draft;
  const from = Date.parse(draft.from);
  const supplierName = suppliers.find(({ value }) => value === supplierId)?.label.slice(0, 150);
  const usualName = from ? `${supplierName}, ${formatDay(from)} ${formatClock(from)}` : '';
  const { mutate, isPending, error } = useMutation({
    async mutationFn() {
      const json = { supplierId, name: draft.name.trim() || usualName, from, to: Date.parse(draft.to) + MINUTE - 1 };
      const { recording, missing } = await unwrap(api.recordings.period.$post({ json }));
      const detail = `The archive no longer has the messages of ${plural(missing, 'record')} that the period began with.`;
      toast(`Saved ${recording.name}.`, missing > 0 ? { tone: 'warning', detail } : {});
      await showRecording(recording);
    },
    meta: { quiet: true },
  });
  const field = (name: 'from' | 'to' | 'name'): ComponentProps<typeof Input> => ({
    value: draft[name],
    onChange: ({ target }) => setDraft({ ...draft, [name]: target.value }),
  });
  return (
    <Dialog
      size="small"
      title="Save a period as a recording"
      description="It begins with the picture as it then was, and is kept from the clean-up."
      action={{ children: 'Save', busy: isPending }}
      onSubmit={mutate}
      onClose={onClose}
    >
      <Field label="Supplier">
        <Select value={supplierId} options={suppliers} onChange={(id) => setDraft({ ...draft, supplierId: id })} />
      </Field>
      <Field label="From">
        <Input type="datetime-local" required {...field('from')} />
      </Field>
      <Field label="To">
        <Input type="datetime-local" required {...field('to')} />
      </Field>
      <Field label="Name">
        <Input maxLength={190} placeholder={usualName} {...field('name')} />
      </Field>
      {error && <Notice tone="error">{error.message}</Notice>}
    </Dialog>
  );
}

export function SavePeriod(): ReactElement | null {
  const [isOpen, setIsOpen] = useState(false);
  const live = useLiveSuppliers().data ?? [];
  if (live.length === 0) return null;
  const suppliers = live.map(({ supplier }) => ({ value: supplier.id, label: supplier.name }));
  return (
    <>
      <Button icon={Film} onClick={() => setIsOpen(true)}>
        Save a period…
      </Button>
      {isOpen && <SavePeriodDialog suppliers={suppliers} onClose={() => setIsOpen(false)} />}
    </>
  );
}
