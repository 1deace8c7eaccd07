import { FileUp, FolderUp } from 'lucide-react';
import { type ChangeEvent, type ReactElement, useRef } from 'react';
import type { SchemaSetInfo } from '../../electron/schemas/held-set.ts';
import { api, unwrap } from '../api/client.ts';
import { Button } from '../ui/button.tsx';

/** Without a name, the set is called after its folder or its first file. */
export function uploadSchemas(files: File[], name?: string): Promise<SchemaSetInfo[]> {
  const folder = files[0]?.webkitRelativePath.split('/')[0];
  const body = new FormData();
  for (const file of files) {
    if (!folder) body.append('files', file);
    else if (/\.xsd$/i.test(file.name)) body.append('files', file, file.webkitRelativePath.slice(folder.length + 1));
  }
  if (!body.has('files')) return Promise.reject(new Error(`${folder} holds no XML schema (.xsd).`));
  return unwrap(
    api.schemas.imports.upload.$post({ query: { name: name ?? (folder || undefined) } }, { init: { body } }),
  );
}

interface ImportButtonProps {
  label: string;
  folder?: boolean;
  /** The endings that the file dialog offers. */
  accept?: string;
  busy: boolean;
  size?: 'small';
  onFiles(files: File[]): void;
}

export function ImportButton({
  label,
  folder,
  accept = '.xsd,.zip',
  busy,
  size,
  onFiles,
}: ImportButtonProps): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  function take({ target }: ChangeEvent<HTMLInputElement>): void {
    const files = [...(target.files ?? [])];
    // Else choosing the same file again, after mending it, would do nothing.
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
