import { useMutation } from '@tanstack/react-query';
import { Download, FileArchive, FileCode, FileText, Folder } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { api, unwrap } from '../../platform/api/client.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { download } from '../../platform/desktop/download.ts';
import { navigate } from '../../platform/navigation.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, Input } from '../../ui/fields.tsx';
import { plural } from '../../ui/format.ts';
import { ButtonMenu, MenuItem, MenuLabel, MenuSeparator } from '../../ui/menu.tsx';
import { toast, toastError } from '../../ui/toast.tsx';
import { listedLabel, type Scope, type Selection, selectedLabel } from './scope.ts';

const REPORTS = [
  { format: 'html', label: 'Findings as a page', hint: 'HTML' },
  { format: 'json', label: 'Findings as data', hint: 'JSON' },
  { format: 'junit', label: 'Test results for CI', hint: 'JUnit' },
  { format: 'evidence', label: 'Evidence: report and messages', hint: 'zip' },
];

/** `supplierId` is that of the message shown. */
export function ReportMenu({ ids, filter, supplierId }: Scope & { supplierId: string | undefined }): ReactElement {
  const save = useMutation({ mutationFn: (request: object) => download(api.reports.$url(), request) });
  const items = (selection: Selection): ReactElement[] =>
    REPORTS.map(({ format, label, hint }) => (
      <MenuItem key={format} hint={hint} onSelect={() => save.mutate({ ...selection, format })}>
        {label}
      </MenuItem>
    ));
  return (
    <ButtonMenu label="Save report" icon={FileText} busy={save.isPending} disabled={ids.length === 0}>
      <MenuItem
        onSelect={() =>
          navigate('health', {
            tab: 'report',
            supplier: filter.supplierId ?? supplierId,
            from: filter.from,
            to: filter.to,
          })
        }
      >
        Report on the supplier…
      </MenuItem>
      <MenuSeparator />
      <MenuLabel>{selectedLabel(ids)}</MenuLabel>
      {items({ ids })}
      <MenuSeparator />
      <MenuLabel>{listedLabel(filter)}</MenuLabel>
      {items(filter)}
    </ButtonMenu>
  );
}

export function ExportMenu({ ids, filter }: Scope): ReactElement {
  const [asking, setAsking] = useState<Selection>();
  const save = useMutation({ mutationFn: (start: () => Promise<void>) => start() });

  async function toFolder(selection: Selection): Promise<void> {
    if (!desktop) return setAsking(selection);
    const path = await desktop.chooseFolder('Export the messages to a folder');
    if (path) await exportToFolder(selection, path);
  }

  const items = (selection: Selection): ReactElement => (
    <>
      <MenuItem icon={FileArchive} onSelect={() => save.mutate(() => download(api.exports.$url(), selection))}>
        As a zip
      </MenuItem>
      <MenuItem icon={Folder} onSelect={() => save.mutate(() => toFolder(selection))}>
        To a folder…
      </MenuItem>
    </>
  );
  const [id = ''] = ids;
  return (
    <>
      <ButtonMenu label="Export" icon={Download} busy={save.isPending} disabled={ids.length === 0}>
        <MenuLabel>{selectedLabel(ids)}</MenuLabel>
        {ids.length === 1 && (
          <MenuItem
            icon={FileCode}
            onSelect={() => save.mutate(() => download(api.exports[':id'].$url({ param: { id } })))}
          >
            As a file
          </MenuItem>
        )}
        {items({ ids })}
        <MenuSeparator />
        <MenuLabel>{listedLabel(filter)}</MenuLabel>
        {items(filter)}
      </ButtonMenu>
      {asking && <FolderDialog selection={asking} onClose={() => setAsking(undefined)} />}
    </>
  );
}

async function exportToFolder(selection: Selection, path: string): Promise<void> {
  const { files, lost } = await unwrap(api.exports.saved.$post({ json: { ...selection, path } }));
  const done = `Exported ${plural(files, 'message')} to ${path}.`;
  if (lost)
    toastError(new Error(`${done} The archive has lost ${plural(lost.length, 'other')}: the manifest names each.`));
  else toast(done);
}

/** A browser gives no folder's path, so it is typed. */
function FolderDialog({ selection, onClose }: { selection: Selection; onClose(): void }): ReactElement {
  const [path, setPath] = useState('');
  const save = useMutation({
    mutationFn: () => exportToFolder(selection, path.trim()),
    onSuccess: onClose,
    meta: { quiet: true },
  });
  return (
    <Dialog
      title="Export to a folder"
      onClose={onClose}
      onSubmit={save.mutate}
      action={{ children: 'Export', busy: save.isPending }}
    >
      <Field label="Folder" hint="Its full path on the computer that runs the viewer." error={save.error?.message}>
        <Input required value={path} onChange={(event) => setPath(event.target.value)} />
      </Field>
    </Dialog>
  );
}
