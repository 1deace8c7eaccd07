import type { ReactElement } from 'react';
import { createCell, useCell } from '../platform/cell.ts';
import { Dialog } from './dialog.tsx';

interface Question {
  title: string;
  /** What will happen, and what will be lost. */
  message: string;
  /** The verb on the button, such as "Remove". */
  action: string;
  danger?: boolean;
}

const pending = createCell<(Question & { resolve(yes: boolean): void }) | null>(null);

export function confirm(question: Question): Promise<boolean> {
  pending.get()?.resolve(false);
  return new Promise((resolve) => pending.set({ ...question, resolve }));
}

export function ConfirmHost(): ReactElement | null {
  const question = useCell(pending);
  if (!question) return null;
  const answer = (yes: boolean): void => {
    pending.set(null);
    question.resolve(yes);
  };
  return (
    <Dialog
      size="small"
      title={question.title}
      description={question.message}
      onClose={() => answer(false)}
      action={{
        children: question.action,
        variant: question.danger ? 'danger' : 'primary',
        onClick: () => answer(true),
      }}
    />
  );
}
