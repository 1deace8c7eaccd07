import { randomUUID } from 'node:crypto';
import type { Task } from '../../shared/model/event.ts';
import type { AppEvents } from './signal.ts';
import { UserError } from './user-error.ts';

export interface RunningTask {
  signal: AbortSignal;
  report(done: number, total: number | null): void;
}

export interface Tasks {
  /** Work that ends within a moment is never shown. */
  run<Result>(label: string, work: (task: RunningTask) => Promise<Result>, supplierId?: string): Promise<Result>;
  /** The same, for work that cannot be cancelled. */
  runToEnd<Result>(label: string, work: (task: RunningTask) => Promise<Result>): Promise<Result>;
  list(): Task[];
  cancel(id: string): void;
}

const SHOW_AFTER_MS = 400;
const REPORT_EVERY_MS = 200;

export function createTasks(events: AppEvents): Tasks {
  const shown = new Map<string, { task: Task; controller: AbortController }>();
  const list = (): Task[] => [...shown.values()].map(({ task }) => task);
  const announce = (): void => events.emit({ topic: 'tasks', tasks: list() });

  async function run<Result>(
    named: Pick<Task, 'label' | 'supplierId' | 'mustFinish'>,
    work: (task: RunningTask) => Promise<Result>,
  ): Promise<Result> {
    const task: Task = { id: randomUUID(), ...named, done: 0, total: null };
    const controller = new AbortController();
    let timer = setTimeout(function show(): void {
      shown.set(task.id, { task, controller });
      announce();
      timer = setTimeout(show, REPORT_EVERY_MS);
    }, SHOW_AFTER_MS);
    try {
      return await work({ signal: controller.signal, report: (done, total) => Object.assign(task, { done, total }) });
    } finally {
      clearTimeout(timer);
      if (shown.delete(task.id)) announce();
    }
  }

  return {
    list,
    run: (label, work, supplierId) => run({ label, supplierId }, work),
    runToEnd: (label, work) => run({ label, mustFinish: true }, work),
    cancel(id) {
      const entry = shown.get(id);
      if (entry && !entry.task.mustFinish)
        entry.controller.abort(new UserError(`Cancelled: ${entry.task.label}.`, 409));
    },
  };
}
