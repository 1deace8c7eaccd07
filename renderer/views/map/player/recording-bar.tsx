import './player.css';
import { useMutation } from '@tanstack/react-query';
import { Film } from 'lucide-react';
import type { ReactElement } from 'react';
import { routeTo } from '../../../../shared/contract/route.ts';
import { changeRecording } from '../../../platform/api/use-recordings.ts';
import { currentRoute, navigate, openRoute } from '../../../platform/navigation.ts';
import { useKeys } from '../../../platform/shortcuts.ts';
import { Button } from '../../../ui/button.tsx';
import { Checkbox } from '../../../ui/fields.tsx';
import { EmptyState, Notice } from '../../../ui/states.tsx';
import type { Playback } from '../../../widgets/timeline/playhead.ts';
import { travelTo } from '../../../widgets/timeline/time-travel.ts';
import { RecordingMenu } from '../../recordings/recording-menu.tsx';

function backToLive(): void {
  travelTo(null);
  openRoute(routeTo('situations'));
}

function SnapshotSwitch({ id, snapshots }: { id: string; snapshots: boolean }): ReactElement {
  const { mutate, isPending, variables } = useMutation({
    mutationFn: (wanted: boolean) => changeRecording(id, { snapshots: wanted }),
    // The records are made anew, so the selected one is gone.
    onMutate: () => navigate('situations', { layer: currentRoute('situations').layer }, { replace: true }),
  });
  return (
    <Checkbox
      role="switch"
      label="Each message is a snapshot"
      title="A snapshot ends what it leaves out. An update changes only what it carries."
      checked={isPending ? variables : snapshots}
      aria-busy={isPending}
      onChange={(wanted) => isPending || mutate(wanted)}
    />
  );
}

/** Says that what lies below it is not live. */
export function RecordingBar({ playback: { recording, snapshots, error } }: { playback: Playback }): ReactElement {
  useKeys({ l: backToLive });
  return (
    <>
      <section className="recording-bar row" aria-label="Recording shown">
        <Film size={16} aria-hidden />
        <strong>Recording, not live</strong>
        <h2 className="truncate" title={recording?.name}>
          {recording?.name}
        </h2>
        {recording && <RecordingMenu recording={recording} />}
        <span className="spacer" />
        {recording && snapshots !== null && <SnapshotSwitch id={recording.id} snapshots={snapshots} />}
        <Button size="small" onClick={() => navigate('recordings')}>
          All recordings
        </Button>
        <Button size="small" onClick={backToLive}>
          Back to live
        </Button>
      </section>
      {error && (
        <Notice tone="error" banner>
          <strong>This recording could not be loaded.</strong> {error.message}
        </Notice>
      )}
    </>
  );
}

export function ClosedRecording(): ReactElement {
  const actions = (
    <>
      <Button variant="primary" onClick={backToLive}>
        Back to live
      </Button>
      <Button onClick={() => navigate('recordings')}>All recordings</Button>
    </>
  );
  return <EmptyState icon={Film} title="This recording is closed" actions={actions} />;
}
