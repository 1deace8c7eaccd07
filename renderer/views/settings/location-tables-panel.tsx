import { useMutation, useQuery } from '@tanstack/react-query';
import { MapPinned, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ImportedTable } from '../../../electron/reference/locations/library.ts';
import { isVildFile, type TableInfo } from '../../../shared/locations/alert-c-table.ts';
import { api, checked, unwrap } from '../../platform/api/client.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { errorText, formatCount, plural } from '../../ui/format.ts';
import { ImportButton } from '../../ui/import-button.tsx';
import { EmptyState, Loaded, Notice } from '../../ui/states.tsx';
import { toast } from '../../ui/toast.tsx';

const titleOf = ({ country, number, version }: TableInfo): string =>
  `${country}, table ${number}${version ? `, version ${version}` : ''}`;

async function importTable(chosen: File[]): Promise<TableInfo> {
  const folder = chosen[0]?.webkitRelativePath.split('/')[0] || undefined;
  const depthOf = ({ webkitRelativePath }: File): number => webkitRelativePath.split('/').length;
  const dats = chosen.filter(({ name }) => /\.dat$/i.test(name));
  // The first file stands for its folder, and a VILD has its shapefiles below the table.
  const vild = chosen.filter(({ name }) => isVildFile(name)).sort((a, b) => depthOf(a) - depthOf(b));
  const ofTable = dats.length > 0 ? dats : vild;
  const files = folder ? ofTable : chosen;
  if (!files[0])
    throw new Error(
      `${folder} holds no .DAT files and no VILD. Choose the folder that holds POINTS.DAT, or the VILD’s.`,
    );
  const path = desktop?.pathOf(files[0]);
  if (path) return unwrap(api.locations.tables.path.$post({ json: { path } }));
  const body = new FormData();
  for (const file of files) body.append('files', file, file.webkitRelativePath || file.name);
  return unwrap(api.locations.tables.upload.$post({ query: { name: folder } }, { init: { body } }));
}

function TableRow({ table: { id, info } }: { table: ImportedTable }): ReactElement {
  const title = info ? titleOf(info) : id;
  const removal = useMutation({ mutationFn: () => checked(api.locations.tables[':id'].$delete({ param: { id } })) });
  async function remove(): Promise<void> {
    const message = 'Records that only this table places will leave the map. They stay in the list.';
    if (await confirm({ title: `Remove ${title}?`, message, action: 'Remove', danger: true })) removal.mutate();
  }
  return (
    <tr>
      <th scope="row">{info?.country ?? id}</th>
      {info ? (
        <>
          <td>{info.countryCode}</td>
          <td>{info.number}</td>
          <td>{info.version ?? 'Not stated'}</td>
          <td className="numeric">{formatCount(info.points)}</td>
          <td className="numeric">{formatCount(info.lines)}</td>
          <td className="numeric">{formatCount(info.areas)}</td>
        </>
      ) : (
        <td colSpan={6}>
          <Notice tone="error">The file of this table is damaged, so it is not used. Import the table again.</Notice>
        </td>
      )}
      <td className="numeric">
        <IconButton size="small" icon={Trash2} label={`Remove ${title}`} onClick={remove} />
      </td>
    </tr>
  );
}

function TableList({ tables }: { tables: ImportedTable[] }): ReactElement {
  if (tables.length === 0) {
    return (
      <EmptyState icon={MapPinned} title="No location table yet">
        A record that needs a table says which one. Each country’s road authority publishes its own.
      </EmptyState>
    );
  }
  return (
    <table className="table" aria-label="Location tables">
      <thead>
        <tr>
          <th>Country</th>
          <th>Country code</th>
          <th>Table</th>
          <th>Version</th>
          <th className="numeric">Points</th>
          <th className="numeric">Roads and segments</th>
          <th className="numeric">Areas</th>
          <th>
            <span className="visually-hidden">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {tables.map((table) => (
          <TableRow key={table.id} table={table} />
        ))}
      </tbody>
    </table>
  );
}

export function LocationTablesPanel(): ReactElement {
  const tables = useQuery({ queryKey: ['locations'], queryFn: () => unwrap(api.locations.tables.$get()) });
  const importing = useMutation({
    mutationFn: importTable,
    onSuccess: (info) => toast(`Imported ${titleOf(info)}, with ${plural(info.points, 'point')}.`),
    meta: { quiet: true },
  });
  return (
    <div className="stack">
      <p className="muted">
        Some suppliers give a place only as an ALERT-C (TMC) code. Import their table, in the Location Table Exchange
        Format or as the Dutch VILD, to put such records on the map with road and place names. Records already stored
        are placed too.
      </p>
      <div className="row wrap">
        <ImportButton label="Import a zip…" accept=".zip" busy={importing.isPending} onFiles={importing.mutate} />
        <ImportButton label="Import a folder…" folder busy={importing.isPending} onFiles={importing.mutate} />
      </div>
      {importing.error && <Notice tone="error">{errorText(importing.error)}</Notice>}
      <Loaded query={tables}>{(held) => <TableList tables={held} />}</Loaded>
    </div>
  );
}
