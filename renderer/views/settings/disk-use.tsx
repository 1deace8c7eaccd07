import { useMutation, useQuery } from '@tanstack/react-query';
import { BrushCleaning, FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Settings } from '../../../shared/model/settings.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { Button } from '../../ui/button.tsx';
import { formatSize } from '../../ui/format.ts';
import { Loaded, Notice } from '../../ui/states.tsx';
import { toast } from '../../ui/toast.tsx';
import { MEBIBYTE } from './settings-form.tsx';

function UseRow({ label, bytes, limit }: { label: string; bytes: number; limit?: number }): ReactElement {
  return (
    <tr>
      <th scope="row">{label}</th>
      <td className="numeric">{formatSize(bytes)}</td>
      <td>
        {limit && (
          <span className="row muted">
            <progress aria-label={`${label}: share of the limit`} value={bytes} max={limit} />
            {Math.round((100 * bytes) / limit)}% of {Number((limit / MEBIBYTE).toFixed(3))} MiB
          </span>
        )}
      </td>
    </tr>
  );
}

export function DiskUse({ settings: { retention, tileCacheBytes } }: { settings: Settings }): ReactElement {
  // Measuring walks the whole folder, so it is done when the section is opened and not at every delivery.
  const query = useQuery({ queryKey: ['storage', 'use'], queryFn: () => unwrap(api.storage.$get()), staleTime: 0 });
  const cleanUp = useMutation({
    mutationFn: () => unwrap(api.storage['clean-up'].$post()),
    async onSuccess() {
      await query.refetch();
      toast('Everything past its age or size limit is removed.');
    },
  });
  return (
    <Loaded query={query}>
      {(use) => (
        <div className="stack">
          {use.notice && <Notice tone="warning">{use.notice}</Notice>}
          <table className="table disk-use" aria-label="Disk use">
            <tbody>
              <UseRow label="Map tiles" bytes={use.tileBytes} limit={tileCacheBytes} />
              <UseRow label="Archived messages" bytes={use.archiveBytes} limit={retention.archiveBytes} />
              <UseRow label="Records, history and findings" bytes={use.databaseBytes} limit={retention.databaseBytes} />
              <UseRow label="Schemas and location tables" bytes={use.schemaBytes + use.locationBytes} />
              <UseRow label="Log files" bytes={use.logBytes} />
            </tbody>
            <tfoot>
              <UseRow
                label="In all"
                bytes={
                  use.archiveBytes +
                  use.databaseBytes +
                  use.tileBytes +
                  use.schemaBytes +
                  use.locationBytes +
                  use.logBytes
                }
              />
            </tfoot>
          </table>
          <div className="row">
            <Button icon={BrushCleaning} busy={cleanUp.isPending} onClick={() => cleanUp.mutate()}>
              Clean up now
            </Button>
            {desktop && (
              <Button icon={FolderOpen} onClick={() => desktop?.showInFolder('data')}>
                Show folder
              </Button>
            )}
            <code className="muted truncate" title={use.folder}>
              {use.folder}
            </code>
          </div>
        </div>
      )}
    </Loaded>
  );
}
