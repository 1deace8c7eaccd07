import { LoaderCircle, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Task } from '../../shared/model/event.ts';
import { api, unwrap } from '../platform/api/client.ts';
import { connected, runningTasks } from '../platform/api/events.ts';
import { useCell } from '../platform/cell.ts';
import { IconButton } from '../ui/button.tsx';
import { formatDateTime } from '../ui/format.ts';
import { toastError } from '../ui/toast.tsx';
import { useNow } from '../ui/use-now.ts';
import { SupplierStatusBar } from '../views/suppliers/supplier-status-bar.tsx';

const TASKS_SHOWN = 2;

function TaskProgress({ task: { id, label, done, total, mustFinish } }: { task: Task }): ReactElement {
  return (
    <span className="row task">
      <LoaderCircle className="spinner" size={12} aria-hidden />
      <span className="truncate">{label}</span>
      {!!total && <progress aria-label={label} value={done} max={total} />}
      {!mustFinish && (
        <IconButton
          size="small"
          icon={X}
          label={`Cancel: ${label}`}
          onClick={() => unwrap(api.tasks[':id'].$delete({ param: { id } })).catch(toastError)}
        />
      )}
    </span>
  );
}

function Clock(): ReactElement {
  const now = useNow();
  const zone = new Intl.DateTimeFormat('en-GB', { timeZoneName: 'short' }).formatToParts(now).at(-1)?.value;
  return (
    <time
      className="numeric"
      title="All times are shown in this computer’s time zone"
    >{`${formatDateTime(now)} ${zone}`}</time>
  );
}

export function StatusBar(): ReactElement {
  const tasks = useCell(runningTasks);
  const isConnected = useCell(connected);
  return (
    <footer className="status-bar row muted small">
      <div className="row fill">
        <SupplierStatusBar />
      </div>
      {tasks.slice(0, TASKS_SHOWN).map((task) => (
        <TaskProgress key={task.id} task={task} />
      ))}
      {tasks.length > TASKS_SHOWN && <span>and {tasks.length - TASKS_SHOWN} more</span>}
      {!isConnected && <strong className="disconnected">Disconnected</strong>}
      <Clock />
    </footer>
  );
}
