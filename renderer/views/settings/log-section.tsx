import { useQuery } from '@tanstack/react-query';
import { Download, FolderOpen, ScrollText } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, checked } from '../../platform/api/client.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { saveText } from '../../platform/desktop/download.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { toastError } from '../../ui/toast.tsx';
import { useAbout } from './use-about.ts';

const ENTRIES_SHOWN = 200;
const REFRESH_MS = 5000;

const newestFirst = (log: string): string =>
  log
    .trimEnd()
    .split(/\n(?=\S)/)
    .slice(-ENTRIES_SHOWN)
    .reverse()
    .join('\n');

function Entries({ log }: { log: string }): ReactElement {
  const path = useAbout().data?.logFile;
  return (
    <div className="stack">
      <div className="row">
        <Button icon={Download} onClick={() => saveText('viewer.log', log).catch(toastError)}>
          Save the log
        </Button>
        {desktop && (
          <Button icon={FolderOpen} onClick={() => desktop?.showInFolder('log')}>
            Show in folder
          </Button>
        )}
        <code className="muted truncate" title={path}>
          {path}
        </code>
      </div>
      <pre className="settings-text sunken">{newestFirst(log)}</pre>
    </div>
  );
}

export function LogSection(): ReactElement {
  const query = useQuery({
    queryKey: ['log'],
    queryFn: async () => (await checked(api.settings.log.$get())).text(),
    staleTime: 0,
    refetchInterval: REFRESH_MS,
  });
  return (
    <>
      <p className="muted">
        The viewer’s own events and faults, newest first. Requests to a supplier are in that supplier’s exchange log.
      </p>
      <Loaded query={query}>
        {(log) => (log ? <Entries log={log} /> : <EmptyState icon={ScrollText} title="Nothing has been logged" />)}
      </Loaded>
    </>
  );
}
