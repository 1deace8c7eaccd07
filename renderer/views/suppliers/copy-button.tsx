import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../../ui/button.tsx';
import { toast, toastError } from '../../ui/toast.tsx';

export function CopyButton({ label, text }: { label: string; text: string }): ReactElement {
  const copy = (): Promise<void> => navigator.clipboard.writeText(text).then(() => toast('Copied.'), toastError);
  return (
    <Button size="small" icon={Copy} onClick={copy}>
      {label}
    </Button>
  );
}
