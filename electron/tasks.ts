import { randomUUID } from 'node:crypto';
import type { AppEvent, Task } from '../shared/model/event.ts';
import type { Signal } from './signal.ts';
import { UserError } from './user-error.ts';

export interface RunningTask {
  signal: AbortSignal;
  report(done: number, total: number | null): void;
}

export interface Tasks {
  /** Work that ends within a moment is never shown. */
  run<Result>(label: string, work: (task: RunningTask) => Promise<Result>, supplierId?: string): Promise<Result>;
  list(): Task[];
  cancel(id: string): void;
}

const QUIET_MS = 400;
const REPORT_EVERY_MS = 200;

export function createTasks(events: Signal<AppEvent>): Tasks {
  const shown = new Map<string, { task: Task; controller: AbortController }>();
  const list = (): Task[] => [...shown.values()].map(({ task }) => task);
  const announce = (): void => events.emit({ topic: 'tasks', tasks: list() });

  return {
    list,
    cancel(id) {
      const entry = shown.get(id);
      entry?.controller.abort(new UserError(`Cancelled: ${entry.task.label}.`, 409));
    },
    async run(label, work, supplierId) {
      const task: Task = { id: randomUUID(), label, supplierId, done: 0, total: null };
      const controller = new AbortController();
      let timer = setTimeout(function show(): void {
        shown.set(task.id, { task, controller });
        announce();
        timer = setTimeout(show, REPORT_EVERY_MS);
      }, QUIET_MS);
      try {
        return await work({ signal: controller.signal, report: (done, total) => Object.assign(task, { done, total }) });
      } finally {
        clearTimeout(timer);
        if (shown.delete(task.id)) announce();
      }
    },
  };
}
