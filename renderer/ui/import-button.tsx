import { FileUp, FolderUp } from 'lucide-react';
import { type ChangeEvent, type ReactElement, useRef } from 'react';
import { Button } from './button.tsx';

interface ImportButtonProps {
  label: string;
  folder?: boolean;
  /** The extensions that the file dialog offers. */
  accept?: string;
  busy: boolean;
  size?: 'small';
  onFiles(files: File[]): void;
}

export function ImportButton({ label, folder, accept, busy, size, onFiles }: ImportButtonProps): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  function take({ target }: ChangeEvent<HTMLInputElement>): void {
    const files = [...(target.files ?? [])];
    // Otherwise choosing the same file again, after correcting it, would do nothing.
    target.value = '';
    if (files.length) onFiles(files);
  }
  const kind = folder ? { webkitdirectory: '' } : { accept };
  return (
    <>
      <Button icon={folder ? FolderUp : FileUp} size={size} busy={busy} onClick={() => picker.current?.click()}>
        {label}
      </Button>
      <input ref={picker} type="file" multiple hidden aria-label={label} onChange={take} {...kind} />
    </>
  );
}
