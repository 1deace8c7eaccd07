import type { Task } from '../../../shared/model/event.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import type { AppEvents } from '../../platform/signal.ts';

const BAR_WIDTH = 24;
/** Where standard error is a file or a pipe, a line this often shows that the work is alive. */
const LINE_EVERY_MS = 2000;
const CLEAR_LINE = '\r\x1b[K';

function describe({ label, done, total }: Task, withBar: boolean): string {
  if (!total) return `${printable(label)}…`;
  const share = Math.min(1, done / total);
  const bar = withBar ? `${'█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ` : '';
  return `${printable(label)} ${bar}${Math.floor(share * 100)}%`;
}

export function showProgress(events: AppEvents): void {
  const { stderr } = process;
  let lastLineAt = Date.now();
  events.listen((event) => {
    if (event.topic !== 'tasks') return;
    const task = event.tasks[0];
    if (stderr.isTTY) stderr.write(CLEAR_LINE + (task ? describe(task, true).slice(0, stderr.columns - 1) : ''));
    else if (task && Date.now() - lastLineAt >= LINE_EVERY_MS) {
      lastLineAt = Date.now();
      stderr.write(`${describe(task, false)}\n`);
    }
  });
}
