import { useMutation, useQuery } from '@tanstack/react-query';
import { Download, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { DownloadableSet } from '../../../electron/reference/schemas/library.ts';
import type { SchemaSetInfo } from '../../../electron/reference/schemas/loaded-set.ts';
import { api, checked, unwrap } from '../../platform/api/client.ts';
import { useSchemaSets } from '../../platform/api/use-schema-sets.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { Select } from '../../ui/fields.tsx';
import { errorText } from '../../ui/format.ts';
import { ImportButton } from '../../ui/import-button.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { toast } from '../../ui/toast.tsx';
import { SCHEMA_FILES, uploadSchemas } from './upload-schemas.ts';
import './schemas.css';

const ORIGINS: Record<SchemaSetInfo['origin'], string> = {
  official: 'Official',
  definitions: 'With definitions',
  imported: 'Imported',
  given: 'From --schemas',
};

const USES = [
  { value: 'tied', label: 'Suppliers tied to it' },
  { value: 'all', label: 'All suppliers' },
] as const;

function Use({ set: { name, origin, general, problem } }: { set: SchemaSetInfo }): ReactElement {
  const change = useMutation({
    mutationFn: (use: string) => unwrap(api.schemas.$patch({ query: { name }, json: { general: use === 'all' } })),
  });
  if (problem) return <Notice tone="error">{problem}</Notice>;
  if (origin !== 'imported') return <span>{general ? 'All suppliers' : 'The dictionary'}</span>;
  return (
    <Select aria-label={`Use of ${name}`} value={general ? 'all' : 'tied'} options={USES} onChange={change.mutate} />
  );
}

function InstalledRow({ set }: { set: SchemaSetInfo }): ReactElement {
  const { name, origin, version, files } = set;
  const tied = useSuppliers().data?.flatMap(({ supplier }) => (supplier.schemaSet === name ? supplier.name : []));
  const removal = useMutation({ mutationFn: () => checked(api.schemas.$delete({ query: { name } })) });
  async function remove(): Promise<void> {
    const message = `Stored messages keep their verdicts. ${origin === 'imported' ? 'To get it back, import it again.' : 'It can be downloaded again.'}`;
    if (await confirm({ title: `Remove the schema ${name}?`, message, action: 'Remove', danger: true }))
      removal.mutate();
  }
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>
        <Badge tone={origin === 'imported' ? 'info' : 'neutral'}>{ORIGINS[origin]}</Badge>
      </td>
      <td>{version || '–'}</td>
      <td className="numeric">{files}</td>
      <td>
        <Use set={set} />
        {tied && tied.length > 0 && <p className="muted small">Tied: {tied.join(', ')}</p>}
      </td>
      <td className="numeric">
        {origin !== 'given' && <IconButton size="small" icon={Trash2} label={`Remove ${name}`} onClick={remove} />}
      </td>
    </tr>
  );
}

function DownloadableRow({ set: { name, origin, version } }: { set: DownloadableSet }): ReactElement {
  const download = useMutation({ mutationFn: () => unwrap(api.schemas.downloads.$post({ json: { name } })) });
  return (
    <tr className="muted">
      <th scope="row">{name}</th>
      <td>
        <Badge>{ORIGINS[origin]}</Badge>
      </td>
      <td>{version}</td>
      <td />
      <td>Not downloaded</td>
      <td className="numeric">
        <Button
          size="small"
          icon={Download}
          aria-label={`Download ${name}`}
          busy={download.isPending}
          onClick={() => download.mutate()}
        >
          Download
        </Button>
      </td>
    </tr>
  );
}

function SetTable({ sets }: { sets: SchemaSetInfo[] }): ReactElement {
  const lacking = useQuery({ queryKey: ['schemas', 'downloads'], queryFn: () => unwrap(api.schemas.downloads.$get()) });
  return (
    <table className="table schema-sets" aria-label="Schema sets">
      <thead>
        <tr>
          <th>Set</th>
          <th>Kind</th>
          <th>Version</th>
          <th className="numeric">Files</th>
          <th>Used for</th>
          <th>
            <span className="visually-hidden">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {sets.map((set) => (
          <InstalledRow key={set.name} set={set} />
        ))}
        {lacking.data?.map((set) => (
          <DownloadableRow key={set.name} set={set} />
        ))}
      </tbody>
    </table>
  );
}

export function SchemaLibraryPanel(): ReactElement {
  const upload = useMutation({
    mutationFn: (files: File[]) => uploadSchemas(files),
    onSuccess: (sets) => toast(`Imported ${sets.map(({ name }) => name).join(', ')}.`),
    meta: { quiet: true },
  });
  return (
    <div className="stack">
      <p className="muted">
        An official set is downloaded when a message first needs it. Import a supplier’s own profile to validate its
        national extensions, then tie the supplier to it. Where several sets serve all suppliers, the highest version is
        used.
      </p>
      <div className="row wrap">
        <ImportButton
          label="Import schemas or a zip…"
          accept={SCHEMA_FILES}
          busy={upload.isPending}
          onFiles={upload.mutate}
        />
        <ImportButton label="Import a folder…" folder busy={upload.isPending} onFiles={upload.mutate} />
      </div>
      {upload.error && <Notice tone="error">{errorText(upload.error)}</Notice>}
      <Loaded query={useSchemaSets()}>{(sets) => <SetTable sets={sets} />}</Loaded>
    </div>
  );
}
