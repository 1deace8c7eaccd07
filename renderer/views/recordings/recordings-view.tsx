import './recordings.css';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { FileUp, Film, FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { Recording, RecordingSummary } from '../../../shared/model/recording.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { recordsGeneration } from '../../platform/api/events.ts';
import { changeRecording } from '../../platform/api/use-recordings.ts';
import { useSettings } from '../../platform/api/use-settings.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { useCell } from '../../platform/cell.ts';
import { Button } from '../../ui/button.tsx';
import { formatCount, formatDateTime, formatDuration, formatTime, plural } from '../../ui/format.ts';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { toastError } from '../../ui/toast.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { chooseFiles, chooseFolder, showRecording } from '../../widgets/open-files.ts';
import { RecordingMenu } from './recording-menu.tsx';
import { SavePeriod } from './save-period.tsx';

function RecordingRow({ recording }: { recording: Recording & RecordingSummary }): ReactElement {
  const { id, name, kept, supplierIds, messages, faulty, from, to, openedAt } = recording;
  const keep = useMutation({ mutationFn: (wanted: boolean) => changeRecording(id, { kept: wanted }) });
  return (
    <tr>
      <th scope="row">
        <button type="button" className="link-button" onClick={() => showRecording(recording).catch(toastError)}>
          {name}
        </button>
        {supplierIds.length > 1 && <span className="muted small">{plural(supplierIds.length, 'publisher')}</span>}
      </th>
      <td>{from !== null && formatDateTime(from)}</td>
      <td className="numeric">{from !== null && to !== null && to > from && formatDuration(to - from)}</td>
      <td className="numeric">
        {faulty > 0 && <span className="muted">{formatCount(faulty)} faulty of </span>}
        <a
          href={routeTo('messages', { supplier: supplierIds[0] })}
          aria-label={`${plural(messages, 'message')} of ${name}`}
        >
          {formatCount(messages)}
        </a>
      </td>
      <td className="muted">{openedAt !== null && formatTime(openedAt, Date.now(), 'minutes')}</td>
      <td>
        <input
          type="checkbox"
          aria-label={`Keep ${name}`}
          checked={keep.isPending ? keep.variables : kept}
          onChange={({ target }) => keep.mutate(target.checked)}
        />
      </td>
      <td className="numeric">
        <RecordingMenu recording={recording} />
      </td>
    </tr>
  );
}

export function RecordingsView(): ReactElement {
  const parts = useSuppliers().data?.filter(({ health }) => health === 'static');
  const query = useQuery({
    // Listing reads every message of every recording, which a live supplier's polls must not cause.
    queryKey: [
      'recordings',
      parts?.map(({ supplier, lastSuccess }) => [supplier, lastSuccess]),
      useCell(recordsGeneration),
    ],
    queryFn: () => unwrap(api.recordings.$get()),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const kept = new Set(parts?.flatMap(({ supplier: { recording } }) => (recording?.kept ? recording.id : [])));
  const days = useSettings()?.retention.days;
  return (
    <div className="pane">
      <Toolbar>
        <h2>Recordings</h2>
        <span className="spacer" />
        <Button variant="primary" icon={FileUp} onClick={chooseFiles}>
          Open files…
        </Button>
        <Button icon={FolderOpen} onClick={chooseFolder}>
          Open a folder…
        </Button>
        <SavePeriod />
      </Toolbar>
      <Loaded query={query}>
        {(recordings) =>
          recordings.length === 0 ? (
            <EmptyState icon={Film} title="No recordings yet">
              Drop files, folders or exports on this window. They play apart from the live picture, and raise no alert.
            </EmptyState>
          ) : (
            <div className="recordings fill">
              <table className="table">
                <thead>
                  <tr>
                    <th>Name</th>
                    <th>Starts</th>
                    <th className="numeric">Length</th>
                    <th className="numeric">Messages</th>
                    <th>Opened</th>
                    <th>Keep</th>
                    <td />
                  </tr>
                </thead>
                <tbody>
                  {recordings
                    .toSorted((a, b) => (b.openedAt ?? 0) - (a.openedAt ?? 0))
                    .map((recording) => (
                      <RecordingRow key={recording.id} recording={{ ...recording, kept: kept.has(recording.id) }} />
                    ))}
                </tbody>
              </table>
              <p className="muted small">
                Unless it is kept, a recording loses all but its last picture{' '}
                {days ? `after ${plural(days, 'day')}` : 'in time'}, or sooner when the storage is full.
              </p>
            </div>
          )
        }
      </Loaded>
    </div>
  );
}
