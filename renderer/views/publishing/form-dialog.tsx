import type { ReactElement, ReactNode } from 'react';
import { Dialog } from '../../ui/dialog.tsx';
import { Notice } from '../../ui/states.tsx';
import { FormSecrets, PlainTextChoice } from '../suppliers/form/secret-fields.tsx';
import type { Form } from './use-form.ts';

interface Props {
  title: string;
  action: string;
  form: Omit<Form<unknown>, 'scope'>;
  onClose(): void;
  children: ReactNode;
}

export function FormDialog({ title, action, form, onClose, children }: Props): ReactElement {
  return (
    <Dialog title={title} action={{ children: action, busy: form.isSaving }} onSubmit={form.submit} onClose={onClose}>
      <FormSecrets value={form.secrets}>{children}</FormSecrets>
      {form.refusal && <Notice tone="error">{form.refusal.message}</Notice>}
      <PlainTextChoice secrets={form.secrets} isRefused={form.refusal !== null} />
    </Dialog>
  );
}

/** It starts open where it holds a setting, and opens to show an error. */
export function MoreFields({
  title,
  open,
  children,
}: {
  title: string;
  open: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <details className="more-fields" ref={(details) => void (details && open && details.setAttribute('open', ''))}>
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}
